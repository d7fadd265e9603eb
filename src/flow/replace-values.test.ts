import { expect, test } from 'vitest';
import { applyUpdate } from './apply-edits';
import { carryValue, replaceSecret } from './replace-values';

const apply = (steps, edits) => steps.map((step) => edits.filter(({ id }) => id === step.id).reduce(applyUpdate, step));
const sent = (name) => [{ type: 'change', name: 'validate', fields: { 'p[name]': name, 'p[note]': 'Widget' } }];
const fill = (id, value) => ({
  id,
  type: 'fill_in',
  target: { name: 'Name' },
  field: { name: 'p[name]', type: 'text' },
  value,
  events: sent(value),
});
const click = (id, more = {}) => ({
  id,
  type: 'click_button',
  target: { name: 'Save' },
  events: sent('Widget'),
  ...more,
});

function carried(later) {
  const before = fill('a', 'Widget');
  const steps = [{ ...before, value: 'Gadget' }, ...later];
  return apply(steps, carryValue(before, steps)).map((step) => Object.values(step.events[0].fields).join());
}

test('an edited value reaches what later steps send under its name', () => {
  expect(carried([click('b')])).toEqual(['Gadget,Widget', 'Gadget,Widget']);
});

test('it stops at the next step on that field, at another page, and at another user', () => {
  expect(carried([fill('b', 'Widget'), click('c')]).slice(1)).toEqual(['Widget,Widget', 'Widget,Widget']);
  const lands = { by: 'navigate', path: '/', live: true };
  expect(carried([click('b', { lands }), click('c')]).slice(1)).toEqual(['Gadget,Widget', 'Widget,Widget']);
  expect(carried([click('b', { session: 'bob' }), click('c')]).slice(1)).toEqual(['Widget,Widget', 'Gadget,Widget']);
});

test('a test value replaces one secret, in steps and events', () => {
  const steps = [fill('a', { $secret: 'password' }), fill('b', { $secret: 'password_2' })];
  expect(apply(steps, replaceSecret(steps, 'password', 'pw'))).toEqual([fill('a', 'pw'), steps[1]]);
});
