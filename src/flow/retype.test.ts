import { expect, test } from 'vitest';
import { checkStep } from './apply-edits';
import { BLANK_STEPS, blankStep } from './blank-step';
import { asUnchecked, needsCheck, withAlternative, withoutStaleFacts, withTypedLocator } from './retype';

const byRow = { kind: 'row', within: 'tr:lexbor-contains("A")', inline: 'tr a', text: 'Edit' };
const byPosition = { kind: 'position', within: 'tr:nth-child(1)', text: 'Edit' };
const derived = { css: 'a', serverCss: 'a', byName: 'exact', row: { css: 'tr', text: 'A' }, awaits: { selector: 'a' } };
const target = { name: 'Edit', tag: 'a', locator: byRow, alternatives: [byPosition], ...derived };
const link = (target) => ({ id: 'a', type: 'click_link', target });

test('an alternative changes places with the locator, and needs no check', () => {
  const picked = withAlternative(target, byPosition);
  expect(picked).toEqual({ ...target, locator: byPosition, alternatives: [byRow] });
  expect(needsCheck(link(target), link(picked))).toBe(false);
});

test('a typed locator needs a check, and without one keeps nothing of the old locator', () => {
  const typed = link(withTypedLocator(target, { text: 'Show' }));
  expect(needsCheck(link(target), typed)).toBe(true);
  expect(asUnchecked(typed).target).toEqual({
    name: 'Show',
    tag: 'a',
    locator: { kind: 'typed', within: byRow.within, text: 'Show' },
    unchecked: true,
  });
});

test("an assertion's options need a check, and its timeout does not", () => {
  const step = { id: 'a', type: 'assert_has', selector: 'td' };
  expect(needsCheck(step, { ...step, count: 2 })).toBe(true);
  expect(needsCheck(step, { ...step, timeout: 2 })).toBe(false);
});

test('an edited assertion drops what its old selector or text gave', () => {
  const plain = { id: 'a', type: 'assert_has', selector: 'td', text: 'A' };
  const step = { ...plain, css: 'tr td', domText: 'a', shownText: 'a', row: { css: 'tr', text: 'A' } };
  expect(withoutStaleFacts(step, { ...step, selector: 'p' })).toEqual({ ...plain, selector: 'p' });
  expect(withoutStaleFacts(step, { ...step, text: 'B' })).toEqual({ ...plain, text: 'B', css: 'tr td' });
  expect(withoutStaleFacts(step, { ...step, count: 1 })).toEqual({ ...step, count: 1 });
});

test.each(Object.keys(BLANK_STEPS))('a blank %s is valid, and starts where the step before ended', (type) => {
  const previous = { ...link(target), session: 'bob', lands: { by: 'patch', path: '/a', live: true } };
  expect(checkStep(blankStep(type, previous))).toMatchObject({ type, session: 'bob', page: { path: '/a' } });
});
