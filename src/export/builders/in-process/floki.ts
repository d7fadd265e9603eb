import type { Problem } from '../../../flow/target';

/** Floki gives wrong answers for these, mostly without an error. */
const UNSUPPORTED = /:not\([^)]*:has\(|:has\(\s*[>+~]|:has\([^)]*:has\(|:(is|where)\(|\sof\s|\\/;

export const BEYOND_FLOKI: Problem = {
  reason: 'Its selector uses CSS that Floki, which this library parses with, does not follow.',
  fix: 'give the element an id or a test attribute',
};

/** The selector in Floki's dialect, or undefined when it has no such form. */
export function flokiCss(selector: string): string | undefined {
  const outsideStrings = selector.replace(/"[^"\\]*"|'[^'\\]*'/g, '""');
  if (UNSUPPORTED.test(outsideStrings)) return undefined;
  return selector.replace(/(?<=[\s(])(?=:lexbor-contains)/g, '*').replaceAll(':lexbor-contains(', ':fl-contains(');
}
