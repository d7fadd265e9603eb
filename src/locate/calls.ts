import type { ClickStep, FieldStep, HasStep, PathStep } from '../flow/step';
import type { Locator } from '../flow/target';
import { isButton } from './dom';
import type { Call } from './phoenix-test/predict';

/** What a step does to its element, as far as finding it depends on that. */
export interface Intent {
  type: ClickStep['type'] | FieldStep['type'];
  options?: { text: string; part?: string }[];
}

export function clickTypeOf(element: Element): ClickStep['type'] {
  return isButton(element) ? 'click_button' : element.localName === 'a' ? 'click_link' : 'click';
}

export function clickCallOf(type: Intent['type']): 'click_link' | 'click_button' {
  return type === 'click_button' ? type : 'click_link';
}

export function isClickIntent({ type }: Intent): boolean {
  return type.startsWith('click');
}

/** The PhoenixTest call that a step makes with a locator. */
export function callOf({ type, options = [] }: Intent, { within, selector, text, exact, via }: Locator): Call {
  const scope = { within: within ? [within] : [], selector };
  if (type === 'click' || type === 'click_link' || type === 'click_button') {
    return { ...scope, call: via ?? clickCallOf(type), text };
  }
  if (type === 'select') return { ...scope, call: type, label: text, exact, options: options.map(({ text }) => text) };
  return { ...scope, call: type, label: text, exact };
}

export type Assertion = Omit<HasStep, 'id'> | Omit<PathStep, 'id'>;

export function assertionCall(step: Assertion): Call {
  if ('path' in step) return { call: step.type, path: step.path, query: step.query };
  const { type, selector, text, exact, count, at, value, label, selected, checked } = step;
  return { call: type, selector, text, exact, count, at, value, label, selected, checked };
}
