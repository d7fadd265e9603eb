import { closesFlash } from '../flow/flash';
import type { Step } from '../flow/step';
import { tabKey } from '../flow/step-kinds';
import type { Offer } from '../effects/offers';
import { withSpellings } from '../effects/spellings';
import { framesOf } from '../locate/browser-facts';
import { arrive, pageOf, visit } from './arrivals';
import { attribute } from './attribution';
import { followInput } from './causes';
import { recordClicks } from './clicks';
import { joinPick } from './combobox';
import type { Context } from './context';
import { settle } from './effects';
import { recordFields } from './fields';
import { FormTracker } from './form-tracker';
import type { PageCall, RecorderHost } from './host';
import { recordKeys } from './keys';
import { recordMotions } from './motions';
import { recordTraversals } from './navigation/history';
import { withoutTokens } from './navigation/tokens';
import { noteOutcome } from './outcome';
import { notePageCall, recordRequests } from './requests';
import { SecretKeeper } from './secret-keeper';
import type { ServerPage } from './server-page';
import { type Draft, StepLog } from './step-log';
import { UploadProgress } from './upload-progress';
import { recordUploads } from './uploads';

/** The page must be quiet this long before its effects are read, so that a run of diffs costs one comparison. */
const QUIET_MS = 60;

/** Records one document until the host's signal ends it. */
export class Recorder {
  readonly #host: RecorderHost;
  readonly #context: Context;
  readonly #uploads: () => Promise<unknown>;
  readonly #isTop: boolean;
  /** The steps so far are known to lead to this page. */
  #anchored = false;
  #timer: number | undefined;

  constructor(
    given: RecorderHost,
    page: ServerPage,
    /** The document was loaded while the recording was on. */
    private readonly isNewDocument: boolean,
  ) {
    const host = (this.#host = withoutTokens(given));
    const secrets = new SecretKeeper(host);
    const steps = new StepLog(host, {
      beforeStep: () => this.#beforeStep(),
      place: () => ({ ...this.#place(), page: this.#isTop ? pageOf(this.#context) : undefined }),
      afterChange: () => this.#settleSoon(),
    });
    const context: Context = {
      host,
      page,
      steps,
      secrets,
      forms: new FormTracker(host, secrets),
      uploads: new UploadProgress(steps),
      open: { fields: new Map(), typed: new WeakMap() },
    };
    this.#context = context;
    this.#isTop = framesOf(host.window.document).length === 0;

    const listener = { sent: attribute.bind(null, context), received: (): void => this.#settleSoon() };
    page.traffic.listener = listener;
    host.signal.addEventListener('abort', () => {
      host.window.clearTimeout(this.#timer);
      if (page.traffic.listener === listener) page.traffic.listener = undefined;
    });
    followInput(context, () => {
      for (const record of [recordMotions, recordClicks, recordFields, recordKeys, recordRequests]) record(context);
    });
    if (this.#isTop) recordTraversals(context);
    this.#uploads = recordUploads(context);
  }

  /** Makes sure that the steps lead to this page: by the one that left the last page, by the history, or by a visit. */
  anchor(): void {
    if (this.#anchored || !this.#isTop) return;
    this.#anchored = true;
    if (this.isNewDocument) arrive(this.#context);
    else if (this.#host.memory().paths[tabKey(this.#place())] !== pageOf(this.#context).path) visit(this.#context);
    this.#settleSoon();
  }

  assert({ assertions, later }: Pick<Offer, 'assertions' | 'later'>): Step[] {
    const { steps, page } = this.#context;
    const added = assertions.map((assertion) =>
      steps.add({
        ...withSpellings(assertion, page.view()),
        timeout: later ? undefined : page.timeoutFor(assertion),
        disabled: later,
      }),
    );
    if (later) this.#host.remember({ deferred: [...this.#host.memory().deferred, ...added] });
    return added;
  }

  notePageCall(call: PageCall): void {
    notePageCall(this.#context, call);
  }

  isSecret(element: Element): boolean {
    const shown = (element as HTMLInputElement).value ?? element.textContent ?? '';
    return this.#context.secrets.kindOf(element) !== undefined || this.showsSecret(String(shown));
  }

  showsSecret(text: string): boolean {
    return this.#context.secrets.shows(text);
  }

  stepTimes(): { time: number; step: Step }[] {
    return this.#context.steps.recent.map(({ time, step }) => ({ time, step: step() }));
  }

  get isWaiting(): boolean {
    return this.#context.page.traffic.isWaiting;
  }

  async flush(): Promise<void> {
    await this.#uploads();
    this.#context.open.syncTyping?.();
    this.#settle();
  }

  #beforeStep(): void {
    const { steps, host } = this.#context;
    this.anchor();
    const { last } = steps;
    if (last?.step && host.memory().handoff?.step?.id === last.id && last.step.lands?.by !== 'tab')
      this.#noteDownload(last);
    this.#settle();
    if (last) last.settled = true;
  }

  /** The step asked for a page, and the person is still on this one. */
  #noteDownload(draft: Draft): void {
    const events = draft.step?.events?.map((event) =>
      event.type === 'request' ? { ...event, download: true } : event,
    );
    this.#host.remember({ handoff: undefined });
    this.#context.steps.amend(draft, { events });
  }

  #settleSoon(): void {
    this.#host.window.clearTimeout(this.#timer);
    if (!this.#host.signal.aborted) this.#timer = this.#host.window.setTimeout(() => this.#onQuiet(), QUIET_MS);
  }

  #onQuiet(): void {
    this.#settle();
    // The next click should not have to wait for this.
    if (this.#isTop) this.#context.page.view().prepare();
  }

  #settle(): void {
    const { steps } = this.#context;
    if (!this.#isTop || !steps.last) return;
    try {
      joinPick(this.#context);
      // That a flash is gone is nothing to assert.
      if (steps.last?.step && closesFlash(steps.last.step)) steps.last.settled = true;
      settle(this.#context, this.#place());
      if (steps.last) noteOutcome(this.#context, steps.last);
    } catch (error) {
      // This runs before each step too, and a suggestion that fails must not cost that step.
      console.error('Plume could not suggest an assertion.', error);
    }
    const { paths } = this.#host.memory();
    const { path } = pageOf(this.#context);
    const tab = tabKey(this.#place());
    if (steps.isLatest(steps.last) && paths[tab] !== path) this.#host.remember({ paths: { ...paths, [tab]: path } });
  }

  #place(): Pick<Step, 'session' | 'tab'> {
    const { session } = this.#host;
    const { tabs } = this.#host.memory();
    const id = this.#host.tabId();
    const used = tabs[session ?? ''] ?? [];
    // Until the worker has told this page its tab, it is taken for the one that was used last.
    if (id === undefined) return { session, tab: this.#host.memory().lastTab };
    const number = (used.includes(id) ? used.indexOf(id) : used.length) + 1;
    const tab = number > 1 ? number : undefined;
    if (!used.includes(id)) this.#host.remember({ tabs: { ...tabs, [session ?? '']: [...used, id] } });
    if (tab !== this.#host.memory().lastTab) this.#host.remember({ lastTab: tab });
    return { session, tab };
  }
}
