import type { Step } from './step';
import { isClick, isFieldStep, isHas, targetOf } from './step-kinds';
import type { Locator, Target } from './target';

const HAS_OPTIONS = [
  'type',
  'selector',
  'text',
  'exact',
  'count',
  'at',
  'value',
  'label',
  'selected',
  'checked',
] as const;
const CALL_ARGUMENTS = ['within', 'selector', 'text', 'exact'] as const;

function sameCall(a: Locator | undefined, b: Locator | undefined): boolean {
  return CALL_ARGUMENTS.every((key) => a?.[key] === b?.[key]);
}

/** Whether the edit looks for an element in a way that nothing has checked. */
export function needsCheck(before: Step, after: Step): boolean {
  if (isHas(before) && isHas(after)) return HAS_OPTIONS.some((key) => before[key] !== after[key]);
  const { locator, alternatives = [] } = targetOf(before) ?? {};
  const typed = targetOf(after)?.locator;
  return typed !== undefined && ![locator, ...alternatives].some((known) => sameCall(known, typed));
}

export function withTypedLocator(target: Target, typed: Partial<Locator>): Target {
  const { inline, ...locator } = { text: target.name, ...target.locator, ...typed };
  return { ...target, locator: { ...locator, kind: 'typed' } };
}

/** The chosen alternative and the locator change places. Both were checked when the step was recorded. */
export function withAlternative(target: Target, chosen: Locator): Target {
  const others = [target.locator, ...(target.alternatives ?? [])].flatMap((one) =>
    one && one !== chosen ? [one] : [],
  );
  return { ...target, locator: chosen, alternatives: others };
}

/** An edited assertion without what was derived from its old options. */
export function withoutStaleFacts(before: Step, after: Step): Step {
  if (!isHas(before) || !isHas(after)) return after;
  const { css, row, domText, shownText, about, guard, ...rest } = after;
  if (before.selector !== after.selector) return rest;
  if (before.text === after.text) return { ...after, guard: before.type === after.type ? guard : undefined };
  return { ...rest, css, guard, about: about?.kind === 'order' ? undefined : about };
}

/** The steps whose locator is a call that PhoenixTest's rules can judge. */
export function isCheckable(step: Step): boolean {
  return isHas(step) || isClick(step) || isFieldStep(step);
}

/** The step without what was derived from its old locator, which may have found another element. */
export function asUnchecked(step: Step): Step {
  if (isHas(step)) return { ...step, problem: undefined, unchecked: true };
  const target = targetOf(step);
  return target ? ({ ...step, target: uncheckedTarget(target) } as Step) : step;
}

export function uncheckedTarget(target: Target): Target {
  const { alternatives, css, serverCss, row, byName, awaits, problem, ...rest } = withTypedLocator(target, {});
  return { ...rest, name: rest.locator?.text ?? rest.name, unchecked: true };
}

export function isUnchecked(step: Step): boolean {
  return (isHas(step) ? step.unchecked : targetOf(step)?.unchecked) === true;
}
