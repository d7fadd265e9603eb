import fc from 'fast-check';
import { expect, test } from 'vitest';
import { containsSelector, cssUnescape } from './css';
import { withinLexborLimit } from './lexbor-limit';

const CHAIN = 'td:lexbor-contains("Quarterly sales"):lexbor-contains("sales report")';

test.each([
  ['td:lexbor-contains("Quarterly sales report")', CHAIN],
  ["td:LEXBOR-contains( 'Quarterly sales report' )", CHAIN],
  ['td:lexbor\\-contains(/**/"Quarterly sales\\20 report', CHAIN],
  ['td:lexbor-contains("Quarterly sales report" i)', CHAIN.replaceAll('")', '" i)')],
  [
    'td:lexbor-contains(Donaudampfschifffahrt)',
    'td:lexbor-contains("Donaudampfschif"):lexbor-contains("pfschifffahrt")',
  ],
  ['td:lexbor-contains("四半期売上報告")', 'td:lexbor-contains("四半期売上"):lexbor-contains("売上報告")'],
])('splits %s', (selector, expected) => {
  expect(withinLexborLimit(selector)).toBe(expected);
});

test.each([
  'td:lexbor-contains("Quarterly sales")',
  `[title=':lexbor-contains("Quarterly sales report")']`,
  'td:fl-contains("Quarterly sales report")',
])('leaves %s as it is', (selector) => {
  expect(withinLexborLimit(selector)).toBe(selector);
});

test('the pieces of any text fit the buffer, and are parts of it that reach from its start to its end', () => {
  const character = fc.constantFrom(...'ab  \n"\\)é漢😀');
  const property = fc.property(fc.string({ unit: character, minLength: 1, maxLength: 60, size: 'max' }), (text) => {
    const chain = withinLexborLimit(containsSelector(text));
    const pieces = [...chain.matchAll(/"((?:\\.|[^"\\])*)"/g)].map(([, piece]) => cssUnescape(piece));
    expect(pieces.filter((piece) => Buffer.byteLength(piece) > 15 || !text.includes(piece))).toEqual([]);
    expect(pieces.every((piece) => piece.isWellFormed())).toBe(true);
    expect(text.startsWith(pieces[0]) && text.endsWith(pieces.at(-1))).toBe(true);
  });
  fc.assert(property, { seed: 15, numRuns: 300 });
});
