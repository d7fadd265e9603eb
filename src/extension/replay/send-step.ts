import browser from 'webextension-polyfill';
import { sleep } from '../../common/async';
import { UserError } from '../../common/user-error';
import { isAction } from '../../flow/step-kinds';
import { type Acted, type Command, patienceFor, serverTime } from '../../replay/command';
import { sessionArea } from '../storage/areas';
import { KEYS } from '../storage/run-state';
import { tabStatus } from '../worker/sites';
import { LoadErrors } from './load-errors';
import { type Answer, toPlayer } from './messages';
import { isTabLoading } from './stage';

/** Between two documents no script listens, and no event says when the next one does. */
const RETRY_MS = 10;
/** A tab that has finished loading this long ago, and does not answer, will not. */
const SILENCE_MS = 500;
const MARGIN_MS = 5000;
/** The least that a busy computer hands to a page of an upload. */
const BYTES_PER_MS = 500;
const NO_ANSWER = 'The page does not answer. It may be stuck in a script, behind a dialog, or in a loop of redirects.';

type Verdict = Exclude<Answer, { kind: 'left' }>;

interface Sending {
  /** Where a visit step goes. */
  visit?: URL;
  /** A worker that has since stopped may have sent the step already. */
  isRetry: boolean;
  /** The app is on https. */
  isSecure: boolean;
  unattended: boolean;
}

/** Has a tab play a step, through however many documents that takes. */
export async function sendStep(tabId: number, command: Command, signal: AbortSignal, how: Sending): Promise<Verdict> {
  const done = new AbortController();
  try {
    return await new Delivery(tabId, command, how, new LoadErrors(tabId, how.isSecure, done.signal)).until(signal);
  } finally {
    done.abort();
  }
}

class Delivery {
  #acted: Acted | undefined;
  #loadedBy = 0;
  #silentSince = Date.now();
  #hasVisitedTwice = false;
  /** The address that Chrome's warning of a certificate stands before, while the person may still go on from it. */
  #warnedOf: string | undefined;

  constructor(
    private readonly tabId: number,
    private readonly command: Command,
    private readonly how: Sending,
    private readonly errors: LoadErrors,
  ) {}

  async until(signal: AbortSignal): Promise<Verdict> {
    const { step, timeout, files } = this.command;
    if (this.how.isRetry) await this.#readActed();
    if (!this.#acted) await this.#visit();
    this.#loadedBy = Date.now() + serverTime(timeout);
    const bytes = Object.values(files).reduce((sum, { base64 }) => sum + base64.length, 0);
    const limit = 2 * serverTime(timeout) + patienceFor(step, timeout) + Math.ceil(bytes / BYTES_PER_MS) + MARGIN_MS;
    const ended = AbortSignal.any([signal, AbortSignal.timeout(limit)]);
    while (!ended.aborted) {
      const verdict = (await this.#send(ended)) ?? (ended.aborted ? undefined : await this.#followTab());
      if (verdict) return verdict;
      await sleep(RETRY_MS);
    }
    signal.throwIfAborted();
    throw this.#warnedOf ? this.errors.explain(this.#warnedOf) : new UserError(NO_ANSWER);
  }

  /** Gives nothing when no document is listening, or the one that was has left. */
  async #send(ended: AbortSignal): Promise<Verdict | undefined> {
    const answer = toPlayer.send('play', { ...this.command, acted: this.#acted }, { tabId: this.tabId });
    try {
      const played = await unlessEnded(answer, ended);
      if (played?.kind !== 'left') return played;
    } catch (error) {
      if (error instanceof UserError) throw error;
      if (/Receiving end/.test(String(error))) return undefined;
    }
    this.#silentSince = Date.now();
    return undefined;
  }

  /** Throws if no document is on its way that could answer. */
  async #followTab(): Promise<Verdict | undefined> {
    const { visit } = this.how;
    await this.#readActed();
    const tab = await browser.tabs.get(this.tabId).catch(() => undefined);
    // A popup may close itself as its last step.
    if (!tab && this.#acted && this.command.step.tab) return { kind: 'passed', path: '' };
    if (!tab) throw new UserError('The tab was closed.');
    if (isTabLoading(tab)) {
      if (visit && Date.now() > this.#loadedBy) throw new UserError(`${visit.href} did not answer in time.`);
    } else if (Date.now() - this.#silentSince > SILENCE_MS) await this.#endSilence(tab.url ?? '');
    else return undefined;
    this.#silentSince = Date.now();
    return undefined;
  }

  async #endSilence(url: string): Promise<void> {
    const isWeb = url.startsWith('http');
    if (this.how.visit && !isWeb && !this.#hasVisitedTwice) {
      // A new tab's blank page, when it commits, can cancel the navigation that was asked for meanwhile.
      this.#hasVisitedTwice = true;
      return this.#visit();
    }
    // Asking for its status also gives the engine to a page that lacks it.
    if ((await tabStatus(this.tabId)).recordable) return void (this.#warnedOf = undefined);
    if (!isWeb)
      throw new UserError('The tab shows a page that Plume has no access to. Open that site and allow it in Plume.');
    if (!this.errors.isCertificate || this.how.unattended) throw this.errors.explain(url);
    this.#warnedOf = url;
    this.#loadedBy = Infinity;
  }

  async #readActed(): Promise<void> {
    if (this.#acted || !isAction(this.command.step)) return;
    const acted = await sessionArea.read<Acted>(KEYS.acted);
    if (acted?.key === this.command.key) this.#acted = acted;
  }

  async #visit(): Promise<void> {
    const { tabId } = this;
    const url = this.how.visit;
    if (!url) return;
    const { url: from = '' } = await browser.tabs.get(tabId);
    this.#acted = { key: this.command.key, time: Date.now(), from };
    await browser.tabs.update(tabId, { url: url.href });
    // An address that differs only in its fragment loads nothing.
    if (url.hash && from.split('#')[0] === url.href.split('#')[0]) await browser.tabs.reload(tabId);
    await sessionArea.write(KEYS.acted, this.#acted);
    this.#silentSince = Date.now();
  }
}

function unlessEnded<Value>(promise: Promise<Value>, signal: AbortSignal): Promise<Value | undefined> {
  const done = new AbortController();
  const ended = new Promise<undefined>((resolve) =>
    signal.addEventListener('abort', () => resolve(undefined), { signal: done.signal }),
  );
  return Promise.race([promise, ended]).finally(() => done.abort());
}
