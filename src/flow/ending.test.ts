import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { endsUnchecked } from './ending';
import { parseFlow } from './flow-file';

const crud = parseFlow(readFileSync('fixtures/gauntlet/flows/crud.flow.json', 'utf8'));
const unchecked = crud.steps.map((step) => ({ ...step, disabled: step.suggested }));
const inBrowser = { id: 'x', type: 'click', target: { name: 'Menu' }, events: [] };

test.each([
  ['as recorded', crud.steps, false],
  ['with its assertions disabled', unchecked, true],
  ['with a last click that stays in the browser', [...crud.steps, inBrowser], false],
  ['with nothing but its visit', crud.steps.slice(0, 1), false],
])('a flow %s', (_, steps, expected) => {
  expect(endsUnchecked({ ...crud, steps })).toBe(expected);
});
