import type { Step } from './step';
import { TEXT_OR_SELECT } from './step-kinds';
import type { Locator } from './target';

// A Chrome recording often knows an element only by its id. The user can say what it is.

const CLICKED = {
  link: 'click_link',
  button: 'click_button',
  checkbox: 'check',
  radio: 'choose',
  bound: 'click',
} as const;

export type ElementKind = keyof typeof CLICKED | 'text' | 'select';

/** What the step's element may be, where that is not known. */
export function kindsFor(step: Step): ElementKind[] {
  if (step.type === 'fill_in')
    return step.field?.type === TEXT_OR_SELECT && !step.target.hosts ? ['text', 'select'] : [];
  const isUnknown = step.type === 'click' && !step.events && step.target.unchecked && !step.target.locator;
  return isUnknown && !step.target.hosts ? (Object.keys(CLICKED) as ElementKind[]) : [];
}

export function withKind(step: Step, kind: ElementKind): Step {
  if (step.type !== 'fill_in' && step.type !== 'click') return step;
  const { name, css } = step.target;
  const text = name === css ? '' : name;
  const isClicked = kind === 'link' || kind === 'button' || kind === 'bound';
  const locator: Locator = isClicked ? { kind: 'structure', selector: css, text } : { kind: 'text', text };
  const target = { ...step.target, locator, problem: undefined };
  if (step.type !== 'fill_in') return { ...step, type: CLICKED[kind as keyof typeof CLICKED], target };
  const { value, ...rest } = step;
  if (kind !== 'select') return { ...step, target, field: undefined };
  return {
    ...rest,
    type: 'select',
    target,
    field: undefined,
    options: typeof value === 'string' ? [{ text: value }] : [],
  };
}
