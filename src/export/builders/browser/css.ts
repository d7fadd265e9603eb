import { CONTAINS, cssString } from '../../../common/css';
import type { HasStep, StepOf } from '../../../flow/step';
import type { Problem } from '../../../flow/target';

export const NOT_STANDARD_CSS: Problem = {
  reason: 'Its selector holds :lexbor-contains, which browsers reject.',
  fix: 'write the selector in standard CSS',
};

/** Playwright's CSS engine has a pseudo-class of its own for an element's text. */
export function playwrightCss(selector: string): string {
  return selector.replaceAll(CONTAINS, ':has-text(');
}

/** Playwright's CSS for the `checked` and `selected` options of an assertion. */
export function stateCss({ checked, selected }: HasStep): string[] {
  return [
    ...(checked === undefined ? [] : [checked ? ':checked' : ':not(:checked)']),
    ...(selected === undefined ? [] : [`:has(option:checked:text-is(${cssString(selected)}))`]),
  ];
}

/** The same click takes Control on one system and Meta on another, and a test may run on either. */
export function playwrightModifiers({ modifiers }: StepOf<'click' | 'double_click'>): string[] | undefined {
  return (
    modifiers && [...new Set(modifiers.map((name) => (name === 'Control' || name === 'Meta' ? 'ControlOrMeta' : name)))]
  );
}

export function assertedCss(step: HasStep): string {
  return step.css ?? step.selector;
}

/** An assertion's text as the element's `textContent` spells it, or as the browser shows it. */
export function assertedText(step: HasStep, as: 'domText' | 'shownText'): string | undefined {
  return step[as] ?? step.text;
}
