import { newId } from '../common/new-id';
import type { Step } from '../flow/step';
import { isAssertion, isHas, leadsAway, targetOf } from '../flow/step-kinds';
import { replaceSuggestions, standsBefore } from '../flow/suggestions';
import { holds } from '../effects/holds';
import type { Circumstances } from '../effects/scene';
import { withSpellings } from '../effects/spellings';
import { guardOf, implies, suggestAssertions } from '../effects/suggest';
import type { Assertion } from '../locate/calls';
import { looselyHolds } from '../locate/dom';
import { pageOf } from './arrivals';
import type { Context } from './context';
import { enteredBy } from './entered';
import type { Draft } from './step-log';

const FLASH = /^(?:#flash|\[role='alert'\])/;

export type Place = Pick<Step, 'session' | 'tab'>;

/** What the steps before the latest one mean for its suggestions. */
export interface History {
  /**
   * The first of the steps whose effects the latest one shows. That is an earlier one where the person went on before
   * its answer came, as with a search and then Enter. A test gets that answer at once, so guards stand before it.
   */
  start: Draft;
  /** The assertions that stand straight before `start`. */
  asserted: Step[];
  changesByItself: (element: Element) => boolean;
}

/** Brings the step's suggestions in line with the page as it is now. */
export function suggest(context: Context, draft: Draft, place: Place, history: History): void {
  const { page } = context;
  const after = page.view();
  const assertions = after === draft.before ? [] : suggestAssertions(circumstancesOf(context, draft, history));
  const { session, tab, page: from } = history.start.step ?? {};
  const keyOf = ({ id: _id, ...rest }: Step): string => JSON.stringify(rest);
  const wanted = assertions
    .filter((assertion) => guardOf(assertion) !== 'before' || isNeededBefore(assertion, draft, history))
    .map((assertion) => {
      const where =
        guardOf(assertion) === 'before' ? { session, tab, page: from } : { ...place, page: pageOf(context) };
      const timeout = page.timeoutFor(assertion);
      const step = { id: newId(), ...where, ...withSpellings(assertion, after), suggested: true, timeout } as Step;
      return draft.suggested.find((earlier) => keyOf(earlier) === keyOf(step)) ?? step;
    });
  const own = wanted.filter((step) => !isBystander(step, draft));
  // A flash that the app clears by itself was the effect all the same, and a test sees it at once.
  // Another message, such as "Loading", may be over before a test looks.
  const cleared = wanted.some(isMessage) ? [] : draft.suggested.filter(isFlash);
  const [guards, others] = [own.filter(standsBefore), own.filter((step) => !standsBefore(step))];
  setSuggestions(context, draft, [...guards, ...cleared, ...others], history.start);
}

/** What a push brings while a form is being filled in is most often the page's own late loading, unless it echoes the value. */
function isBystander(step: Step, draft: Draft): boolean {
  if (fieldKind(draft) !== 'pending' || draft.step?.lands || step.type !== 'assert_has' || !step.timeout || step.guard)
    return false;
  const typed = draft.step?.type === 'fill_in' && typeof draft.step.value === 'string' ? draft.step.value : undefined;
  return step.about?.kind !== 'error' && !(typed && looselyHolds(typed)(step.text ?? ''));
}

function isMessage(step: Step): boolean {
  return step.type === 'assert_has' && step.about?.kind === 'message' && !step.guard;
}

function isFlash(step: Step): boolean {
  return isMessage(step) && isHas(step) && FLASH.test(step.selector);
}

function isNeededBefore(guard: Assertion, draft: Draft, { start, asserted }: History): boolean {
  const plain = { ...guard, guard: undefined };
  if (asserted.some((step) => isHas(step) && !standsBefore(step) && implies(step, plain))) return false;
  return start === draft || ('page' in start.before && holds(guard, start.before));
}

function circumstancesOf(context: Context, draft: Draft, { changesByItself, asserted }: History): Circumstances {
  const { host, page, secrets } = context;
  const { step } = draft;
  const events = step?.events ?? [];
  const { typed, knownRows } = host.memory();
  return {
    before: draft.before,
    after: page.view(),
    settings: host.settings,
    typed: Object.values(typed).reverse(),
    knownRows,
    target: step && targetOf(step),
    entered: enteredBy(context, draft),
    sentIds: events.flatMap((event) => ('reads' in event && event.reads) || []).map(({ value }) => value),
    writes: events.some((event) => (event.type === 'request' ? event.method !== 'get' : 'name' in event)),
    field: fieldKind(draft),
    moved: leadsAway(step ?? {}),
    title: page.traffic.title,
    asserted: asserted.filter(isAssertion).filter((each) => !standsBefore(each)),
    changesByItself,
    allows: (assertion) => !textsOf(assertion).some((text) => secrets.shows(text)),
  };
}

function fieldKind({ kind, element, step }: Draft): Circumstances['field'] {
  if (step?.type === 'select' && step.combobox) return 'pick';
  if (kind !== 'field' || step?.events?.some(({ type }) => type !== 'change' && type !== 'patch')) return undefined;
  return element?.closest('form[phx-submit], form[action]') ? 'pending' : 'live';
}

function textsOf(assertion: Assertion): string[] {
  if ('path' in assertion) return Object.values(assertion.query ?? {}).flat();
  const { text = '', row, about } = assertion;
  return [text, row?.text ?? '', about?.name ?? '', ...(about?.rows ?? []).map(({ name }) => name)];
}

export function setSuggestions({ host }: Context, draft: Draft, wanted: Step[], start = draft): void {
  for (const edit of replaceSuggestions(draft.suggested, wanted, draft.id, start.id)) host.write(edit);
  draft.suggested = wanted;
}
