import { CONTAINS } from '../../../common/css';
import type { HasStep } from '../../../flow/step';
import type { Problem } from '../../../flow/target';

export const NOT_STANDARD_CSS: Problem = {
  reason: 'Its selector holds :lexbor-contains, which browsers reject.',
  fix: 'write the selector in standard CSS',
};

/** Playwright's CSS engine has a pseudo-class of its own for an element's text. */
export function playwrightCss(selector: string): string {
  return selector.replaceAll(CONTAINS, ':has-text(');
}

export function assertedCss(step: HasStep): string {
  return step.css ?? step.selector;
}

/** An assertion's text as the element's `textContent` spells it, or as the browser shows it. */
export function assertedText(step: HasStep, as: 'domText' | 'shownText'): string | undefined {
  return step[as] ?? step.text;
}
