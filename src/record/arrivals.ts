import type { Page } from '../flow/step';
import { chunksOf } from '../locate/dom';
import { isToken, RecordIds } from '../locate/record-ids';
import { viewNameIn } from '../wire/views/view-name';
import { begin, type Context, isFresh, newDraft } from './context';
import type { Handoff } from './host';

const HANDOFF_MS = 60_000;
const SCRIPT_MS = 1000;
const LOG_OUT = /\b(?:log|sign)[ _-]?(?:out|off)\b/i;

export function pageOf({ host, page, secrets }: Context): Page {
  const { path, pattern, live } = page.here(host.baseUrl);
  return { path: secrets.inPath(path), pattern: pattern && secrets.inPath(pattern), live };
}

/** Says how this document came to be shown: by a step of the one before, by the history, or by a typed address. */
export function arrive(context: Context): void {
  const { host, steps } = context;
  const { activation } = host.window.navigation;
  const { handoff } = host.memory();
  host.remember({ handoff: undefined });
  const moved = (type: 'back' | 'forward' | 'reload'): void => {
    steps.commit(
      begin(context, 'page', undefined, () => ({ type, page: undefined, lands: { ...pageOf(context), by: 'load' } })),
    );
  };

  if (activation?.navigationType === 'traverse')
    moved(activation.entry.index > (activation.from?.index ?? Infinity) ? 'forward' : 'back');
  else if (handoff && isExpected(context, handoff)) adopt(context, handoff);
  else if (activation?.navigationType === 'reload') moved('reload');
  else visit(context);
}

export function visit(context: Context): void {
  const { path, pattern, live } = pageOf(context);
  const { document } = context.host.window;
  const session = document.querySelector('[data-phx-main]')?.getAttribute('data-phx-session');
  const logOut = [...document.querySelectorAll('a, button')].find((control) => LOG_OUT.test(control.textContent ?? ''));
  const draft = newDraft(context, 'page', undefined, () => ({
    type: 'visit',
    path,
    pattern: pattern && namesRecord(context, path, pattern) ? pattern : undefined,
    page: undefined,
    lands: { path, pattern, live, by: 'load' },
    app: /^[A-Z]\w{0,60}Web(?=\.)/.exec(viewNameIn(session) ?? '')?.[0],
    loggedIn: logOut && chunksOf(logOut).find(({ text }) => LOG_OUT.test(text))?.text,
  }));
  context.steps.commit(draft);
}

/** Back and forward inside one document, as over a patch or a live navigation. */
export function recordTraversals(context: Context): void {
  const { host, steps } = context;
  const { navigation } = host.window;
  const onNavigate = (event: NavigateEvent): void => {
    if (!event.isTrusted || event.navigationType !== 'traverse') return;
    // A button that only calls `history.back()` is the step back, not a step before it.
    const click = steps.gesture;
    if (
      click?.kind === 'click' &&
      isFresh(click, SCRIPT_MS) &&
      !event.userInitiated &&
      click.step?.events?.length === 0
    )
      steps.retract(click);
    if (!event.destination.sameDocument) return void (steps.gesture = undefined);
    const type = event.destination.index > (navigation.currentEntry?.index ?? 0) ? 'forward' : 'back';
    steps.commit(begin(context, 'page', undefined, () => ({ type })));
  };
  navigation.addEventListener('navigate', onNavigate, { signal: host.signal });
}

/** A typed address has no referrer. Where the site hides referrers, the address or a redirect has to do. */
function isExpected({ host, secrets }: Context, { time, url }: Handoff): boolean {
  const { document, location, performance } = host.window;
  const [timing] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const isLedHere =
    document.referrer !== '' || secrets.inPath(location.href) === url || Number(timing?.redirectCount) > 0;
  return Date.now() - time < HANDOFF_MS && isLedHere;
}

/** The step goes on here: this page is where it led, and what it shows is the step's effect. */
function adopt(context: Context, { step, suggested, before, ownRow, entered, late }: Handoff): void {
  if (!step) return;
  const { steps, page } = context;
  const draft = {
    ...newDraft(context, 'page', undefined, () => step),
    id: step.id,
    step,
    suggested,
    before,
    ownRow,
    entered,
    mounts: -1,
  };
  page.traffic.cameLate = late === true;
  steps.last = draft;
  steps.recent.push({ time: draft.time, step: () => draft.step });
  steps.amend(draft, { lands: { ...pageOf(context), by: step.lands?.by === 'tab' ? 'tab' : 'load' } });
}

/** A small number in a first address may be a chapter or a size. It is taken for a record on some further sign. */
function namesRecord({ page }: Context, path: string, pattern: string): boolean {
  const masked = pattern.split(/[/?&=]/);
  const values = path.split(/[/?&=]/).filter((_, index) => masked[index] === '*');
  const { root } = page.view().page;
  const bare = root.cloneNode(true) as Element;
  const hasEditPage =
    /\/edit\b/.test(path) ||
    [...root.querySelectorAll('a[href]')].some((link) => link.getAttribute('href')?.startsWith(`${path}/`));
  for (const link of bare.querySelectorAll('a[href]')) link.removeAttribute('href');
  const ids = new RecordIds(bare);
  return hasEditPage || values.some((value) => isToken(value) || value.length > 2 || ids.has(value));
}
