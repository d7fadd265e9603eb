import { isSubmitOrRequest } from '../flow/step-kinds';
import type { Context } from './context';
import type { Draft } from './step-log';

/** Long enough to have looked at what an edit did. */
const REST_MS = 1500;

/** The step that a further edit of the field belongs to, if it is not a new one. */
export function continued({ steps, page }: Context, element: Element): Draft | undefined {
  const { gesture, last } = steps;
  const draft = [gesture?.step ? undefined : gesture, steps.isLatest(last) ? last : undefined].find(
    (each) =>
      each?.kind === 'field' && each.element === element && !each.closed && !each.step?.events?.some(isSubmitOrRequest),
  );
  if (!draft) return undefined;
  page.traffic.noteInput();
  Object.assign(draft, { time: Date.now(), settled: false });
  return (steps.gesture = draft);
}

/** A search that has been answered, and is then cleared or replaced, was a step of its own. A correction is not. */
export function startsOver(draft: Draft, text: string): boolean {
  const { step } = draft;
  if (step?.type !== 'fill_in' || typeof step.value !== 'string' || !hasShownEffect(draft)) return false;
  // Its keydown has gone to the server as a part of this step.
  if (step.events?.some(({ type }) => type === 'keydown')) return false;
  const isOneKey = Math.abs(text.length - step.value.length) <= 1;
  return !text.startsWith(step.value) && (hasRested(draft) || !isOneKey);
}

/** The arrow keys pass through options on their way, but one that changed the address or was looked at counts. */
export function wasChosen(draft: Draft): boolean {
  return hasShownEffect(draft) && (draft.step?.lands !== undefined || hasRested(draft));
}

function hasShownEffect({ step, suggested, unsent }: Draft): boolean {
  return !unsent && (step?.lands !== undefined || suggested.length > 0);
}

function hasRested({ edited = 0 }: Draft): boolean {
  return Date.now() - edited > REST_MS;
}
