import { newId } from '../common/new-id';
import type { Step } from '../flow/step';
import { isAssertion, leadsAway, targetOf } from '../flow/step-kinds';
import { withSpellings } from '../effects/spellings';
import { holds } from '../effects/holds';
import { suggestAssertions } from '../effects/suggest';
import type { Assertion } from '../locate/calls';
import { pageOf } from './arrivals';
import type { Context } from './context';
import { enteredBy } from './entered';
import type { Draft } from './step-log';

/** A push this long after a step may undo its effect, as when a flash times out, so what was suggested stays. */
const KEEP_AFTER_MS = 2000;
const GIVE_UP_MS = 10_000;
const FLASH = /^(?:#flash|\[role='alert'\])/;

/** Notes what the latest step has led to so far: where it landed, and the assertions that show its effect. */
export function settle(context: Context, place: Pick<Step, 'session' | 'tab'>): void {
  const { steps, page, host } = context;
  const draft = steps.last;
  if (!steps.isLatest(draft) || !draft.step || (draft.step.lands?.by === 'tab' && draft.mounts >= 0)) return;
  const age = Date.now() - draft.time;
  const isLate = page.traffic.bursts.some(({ after, delay }) => !after && delay > KEEP_AFTER_MS);
  if ((isLate && draft.suggested.length > 0) || (isLate && age > GIVE_UP_MS)) draft.settled = true;

  noteLanding(context, draft);
  const isLeaving = page.traffic.redirect !== undefined || host.memory().handoff?.step?.id === draft.id;
  const isStale = page.traffic.isWaiting || (draft.unsent && draft.step.events?.some(({ type }) => type === 'change'));
  // What was suggested for half-typed text must not outlive the typing.
  if (isStale && !draft.settled) replaceSuggestions(context, draft, []);
  if (isLeaving || isStale) return;
  if (!draft.settled && host.settings.suggest && isSuggestible(draft) && !page.isCarriedOver(draft.element))
    suggest(context, draft, place);
  releaseDeferred(context, place);
}

function isSuggestible({ step }: Draft): boolean {
  return step !== undefined && step.type !== 'visit' && step.type !== 'reload' && step.events?.length !== 0;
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

function suggest(context: Context, draft: Draft, place: Pick<Step, 'session' | 'tab'>): void {
  const { host, page, secrets } = context;
  const after = page.view();
  const assertions =
    after === draft.before
      ? []
      : suggestAssertions({
          before: draft.before,
          after,
          typed: Object.values(host.memory().typed).reverse(),
          ownRow: draft.ownRow,
          target: draft.step && targetOf(draft.step),
          entered: enteredBy(context, draft),
          sentIds: draft.step?.events
            ?.flatMap((event) => ('reads' in event && event.reads) || [])
            .map(({ value }) => value),
          echoed: savesAsItChanges(context, draft) ? draft.element : undefined,
          filling: draft.kind === 'field',
          moved: leadsAway(draft.step ?? {}),
          settings: host.settings,
          allows: (assertion) => !textsOf(assertion).some((text) => secrets.shows(text)),
        });

  const keyOf = ({ id: _id, ...rest }: Step): string => JSON.stringify(rest);
  const wanted = assertions.map((assertion) => {
    const step = {
      id: newId(),
      ...place,
      ...withSpellings(assertion, after),
      page: pageOf(context),
      suggested: true,
      timeout: page.timeoutFor(assertion),
    } as Step;
    return draft.suggested.find((earlier) => keyOf(earlier) === keyOf(step)) ?? step;
  });
  // A flash that the app clears by itself was the effect all the same, and a test sees it at once.
  const flashes = draft.suggested.filter((step) => step.type === 'assert_has' && FLASH.test(step.selector));
  replaceSuggestions(context, draft, wanted.length > 0 ? wanted : flashes);
}

/** A form that is submitted later only validates meanwhile, and an assertion after each of its fields would be noise. */
function savesAsItChanges({ secrets }: Context, { kind, element }: Draft): boolean {
  if (kind !== 'field' || !element || secrets.kindOf(element)) return false;
  return !element.closest('form[phx-submit], form[action]');
}

function replaceSuggestions({ host }: Context, draft: Draft, wanted: Step[]): void {
  for (const { id } of draft.suggested.filter((earlier) => !wanted.includes(earlier))) host.write({ op: 'remove', id });
  wanted.forEach((step, index) => {
    if (!draft.suggested.includes(step)) host.write({ op: 'insert', step, after: wanted[index - 1]?.id ?? draft.id });
  });
  draft.suggested = wanted;
}

function textsOf(assertion: Assertion): string[] {
  return 'path' in assertion
    ? Object.values(assertion.query ?? {}).flat()
    : [assertion.text ?? '', assertion.row?.text ?? ''];
}

/** A refutation that the user asked for while it was false takes its place after the step that has made it true. */
function releaseDeferred(context: Context, place: Pick<Step, 'session' | 'tab'>): void {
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
