import type { Failure } from '../flow/assertion-outcomes';
import type { ActionStep } from '../flow/step';
import { isAssertion } from '../flow/step-kinds';
import { holds } from '../effects/holds';
import { withKnownRow } from '../effects/known-rows';
import { Unprompted } from '../effects/unprompted';
import type { Assertion } from '../locate/calls';
import type { TestView } from '../locate/test-view';
import { pageOf } from './arrivals';
import type { Context } from './context';
import type { Draft } from './step-log';
import { type History, type Place, setSuggestions, suggest } from './suggestions';

/** A push this long after a step may undo its effect, as when a flash times out, so what was suggested stays. */
const KEEP_AFTER_MS = 2000;
const GIVE_UP_MS = 10_000;
/** The page that Plug.Debugger shows for an exception in development, whatever its status. */
const DEBUG_PAGE = '.exception-info, .code-explorer';

/** What one document's recorder knows from its last look at the page. */
interface Watch extends History {
  draft: Draft;
  /** The page, and what the step had sent, when no answer was last outstanding. */
  quiet?: { view: TestView; events: ActionStep['events'] };
  crashes: number;
  unprompted: Unprompted;
}

const watches = new WeakMap<Context, Watch>();

/** Notes what the latest step has led to so far: where it landed, and the assertions that show its effect. */
export function settle(context: Context, place: Place): void {
  const { steps, page, host } = context;
  const draft = steps.last;
  if (!steps.isLatest(draft) || !draft.step || ledToAnotherTab(draft)) return;
  const watch = watchOf(context, draft);
  if (isOver(context, draft)) draft.settled = true;
  noteLanding(context, draft);
  const isLeaving = page.traffic.redirect !== undefined || host.memory().handoff?.step?.id === draft.id;
  if (!isLeaving) noteFailure(context, draft, watch);

  const isStale = isUnanswered(context, draft);
  // What was suggested for half-typed text must not outlive the typing.
  if (isStale && !draft.settled) setSuggestions(context, draft, []);
  if (isLeaving || isStale) return;
  noteQuiet(context, draft, watch);
  if (wantsSuggestions(context, draft)) suggest(context, draft, place, watch);
  releaseDeferred(context, place);
}

/** The new tab's own recorder adopts the step, with `mounts` below zero. */
function ledToAnotherTab({ step, mounts }: Draft): boolean {
  return step?.lands?.by === 'tab' && mounts >= 0;
}

function watchOf(context: Context, draft: Draft): Watch {
  const earlier = watches.get(context);
  if (earlier?.draft === draft) return earlier;
  const unprompted = earlier?.unprompted ?? new Unprompted();
  const overlaps = earlier !== undefined && earlier.quiet?.events !== earlier.draft.step?.events;
  const watch = {
    draft,
    start: overlaps ? earlier.start : draft,
    asserted: (overlaps ? earlier.asserted : earlier?.draft.suggested) ?? [],
    crashes: earlier?.crashes ?? 0,
    unprompted,
    changesByItself: unprompted.has,
  };
  watches.set(context, watch);
  rememberRow(context, draft);
  return watch;
}

function rememberRow({ host, secrets }: Context, { seen, before }: Draft): void {
  if (!seen || !('page' in before)) return;
  const known = host.memory().knownRows ?? [];
  const knownRows = withKnownRow(known, seen, before, host.settings);
  if (knownRows !== known && !knownRows.at(-1)?.texts.some((text) => secrets.shows(text))) host.remember({ knownRows });
}

function isOver({ page }: Context, draft: Draft): boolean {
  const isLate = page.traffic.bursts.some(({ after, delay }) => !after && delay > KEEP_AFTER_MS);
  return isLate && (draft.suggested.length > 0 || Date.now() - draft.time > GIVE_UP_MS);
}

function isUnanswered({ page }: Context, { unsent, step }: Draft): boolean {
  return page.traffic.isWaiting || (unsent === true && step?.events?.some(({ type }) => type === 'change') === true);
}

function noteQuiet({ page, host }: Context, { step }: Draft, watch: Watch): void {
  const view = page.view();
  const { quiet, unprompted } = watch;
  if (!quiet || quiet.events !== step?.events || quiet.view.path !== view.path) unprompted.interrupt();
  else if (quiet.view !== view && view.live && !page.isBlind) unprompted.note(quiet.view, view, host.settings);
  watch.quiet = { view, events: step?.events };
}

function wantsSuggestions({ host, page }: Context, { step, settled, element }: Draft): boolean {
  if (!step || settled || !host.settings.suggest || page.isCarriedOver(element)) return false;
  return step.type !== 'visit' && step.type !== 'reload' && step.events?.length !== 0;
}

/** What a broken app shows is not the expected result, so the step gets a flag in place of assertions. */
function noteFailure(context: Context, draft: Draft, watch: Watch): void {
  const { crashes } = context.page.traffic;
  const failure = crashes > watch.crashes ? { kind: 'crash' as const } : errorPage(context, draft);
  watch.crashes = crashes;
  if (!failure) return;
  context.steps.amend(draft, { failure });
  setSuggestions(context, draft, []);
  draft.settled = true;
}

/** Another refusal, such as a 403 or a form sent back with 422, is a page that the app means to show. */
function errorPage({ host }: Context, { step }: Draft): Failure | undefined {
  if (step?.lands?.by !== 'load' && step?.lands?.by !== 'tab') return undefined;
  const { performance, document } = host.window;
  const status = (performance.getEntriesByType('navigation') as PerformanceNavigationTiming[])[0]?.responseStatus ?? 0;
  const isError = status >= 500 || status === 404 || (status >= 400 && document.querySelector(DEBUG_PAGE) !== null);
  return isError ? { kind: 'error_page', status } : undefined;
}

function noteLanding(context: Context, draft: Draft): void {
  const { lands, page: from } = draft.step ?? {};
  const here = pageOf(context);
  // The first LiveView of a document is the one that was loaded, not one that was navigated to.
  const remounted = context.page.traffic.mounts > Math.max(draft.mounts, 1);
  const by = lands?.by === 'load' || lands?.by === 'tab' ? lands.by : remounted ? 'navigate' : 'patch';
  const patched = draft.step?.events?.some(({ type }) => type === 'patch');
  if (lands || remounted || patched || (from && here.path !== from.path))
    context.steps.amend(draft, { lands: { ...here, by } });
}

/** A refutation that the user asked for while it was false takes its place after the step that has made it true. */
function releaseDeferred(context: Context, place: Place): void {
  const { host, page, steps } = context;
  const { deferred } = host.memory();
  const due = deferred.filter(
    (step) => isAssertion(step) && step.session === place.session && holds(step, page.view()),
  );
  if (due.length === 0) return;
  host.remember({ deferred: deferred.filter((step) => !due.includes(step)) });
  const anchor = steps.last?.suggested.at(-1)?.id ?? steps.last?.id ?? null;
  for (const step of due.reverse()) {
    const set = { page: pageOf(context), timeout: page.timeoutFor(step as Assertion) };
    host.write({ op: 'move', id: step.id, after: anchor });
    host.write({ op: 'update', id: step.id, set, unset: ['disabled'] });
  }
}
