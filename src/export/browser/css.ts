import type { HasStep } from '../../flow/step';
import type { Problem } from '../../flow/target';

const CONTAINS = /:lexbor-contains\(/g;

export const NOT_STANDARD_CSS: Problem = {
  reason: 'Its selector holds :lexbor-contains, which browsers reject.',
  fix: 'write the selector in standard CSS',
};

/** A quoted CSS string. */
export function cssString(text: string): string {
  const escaped = text.replace(/["\\]/g, '\\$&').replace(/[\n\r\f]/g, (end) => `\\${end.charCodeAt(0).toString(16)} `);
  return `"${escaped}"`;
}

export function isStandardCss(selector: string): boolean {
  return selector.search(CONTAINS) < 0;
}

/** Playwright's CSS engine has a pseudo-class of its own for an element's text. */
export function playwrightCss(selector: string): string {
  return selector.replace(CONTAINS, ':has-text(');
}

export function assertedCss(step: HasStep): string {
  return step.css ?? step.selector;
}

/** An assertion's text as the element's `textContent` spells it, or as the browser shows it. */
export function assertedText(step: HasStep, as: 'domText' | 'shownText'): string | undefined {
  return step[as] ?? step.text;
}
