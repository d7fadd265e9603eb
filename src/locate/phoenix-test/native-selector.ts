import type { Complex, Simple } from './selector-parser';

const PLAIN_NAME = /^[a-z][a-z0-9-]*$/;
const PLAIN_VALUE = /^[\w ./:@-]+$/;

/**
 * A browser selector that matches at least what lexbor does. The native engine does the search with it, and only its
 * few results are checked in script. Whatever the two engines read differently is left out.
 */
export function nativeSelector(list: Complex[]): string {
  return list.map(nativeComplex).join(',');
}

function nativeComplex(complex: Complex): string {
  return complex
    .map(({ combinator, parts }, index) => (index > 0 ? combinator : '') + (parts.map(nativePart).join('') || '*'))
    .join('');
}

function nativePart(part: Simple): string {
  if (part.type === 'tag') return PLAIN_NAME.test(part.name) ? part.name : '';
  if (part.type === 'attribute' && PLAIN_NAME.test(part.name)) {
    if (!PLAIN_VALUE.test(part.value)) return `[${part.name}]`;
    return `[${part.name}${part.operator}"${part.value}"${part.ignoreCase ? ' i' : ''}]`;
  }
  if (part.type === 'nth' && !part.of && part.step === 0 && part.offset > 0) {
    return `:nth-${part.fromEnd ? 'last-' : ''}${part.ofType ? 'of-type' : 'child'}(${part.offset})`;
  }
  return '';
}
