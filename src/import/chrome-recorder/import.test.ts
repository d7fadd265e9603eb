import { expect, test } from 'vitest';
import { exportFlows } from '../../export';
import { importFlow } from '../import-flow';
import { flowOf } from '../../export/testing/flows';

const open = { type: 'navigate', url: 'http://localhost:4000/login?next=1' };
const on = (type: string, selectors: string[], rest = {}) => ({
  type,
  target: 'main',
  selectors: selectors.map((each) => [each]),
  ...rest,
});
const key = (name: string) => ['keyDown', 'keyUp'].map((type) => ({ type, key: name }));
const imported = (...steps: object[]) => importFlow(JSON.stringify({ title: 'Log in', steps }));

test('makes one step of each intent', () => {
  const email = ['aria/Email', '#email', 'xpath///*[@id="email"]', 'pierce/#email'];
  const { flow, notes } = imported(
    { type: 'setViewport', width: 800, height: 600 },
    { type: 'navigate', url: 'chrome://new-tab-page/' },
    open,
    on('click', email),
    on('change', email, { value: 'a' }),
    ...key('Backspace'),
    on('change', email, { value: 'ada@example.com' }),
    ...key('Tab'),
    on('change', ['aria/Role', 'form > select'], { value: 'admin' }),
    on('click', ['aria/Log in[role="button"]', 'div.actions > button', 'text/Log in']),
    on('click', ['#docs', 'xpath///*[@id="nav"]/a[2]', 'text/Docs']),
    on('change', ['aria/Search', '#q'], { value: 'ink' }),
    ...key('Enter'),
    { type: 'keyDown', key: 'Control' },
    ...key('k'),
    on('waitForElement', ['li'], { operator: '==', count: 2 }),
    on('waitForElement', ['.spinner'], { visible: false }),
  );
  expect(notes).toEqual([]);
  expect(flow).toMatchObject({ name: 'Log in', baseUrl: 'http://localhost:4000' });
  expect(flow.steps).toMatchObject([
    { type: 'visit', path: '/login?next=1' },
    {
      type: 'fill_in',
      value: 'ada@example.com',
      target: { css: '#email', locator: { text: 'Email' }, unchecked: true },
    },
    { type: 'select', options: [{ value: 'admin' }] },
    { type: 'click_button', target: { locator: { text: 'Log in' } } },
    { type: 'click_link', target: { locator: { text: 'Docs' } } },
    { type: 'fill_in', value: 'ink' },
    { type: 'submit', target: { css: '#q' } },
    { type: 'press', key: 'k', modifiers: ['Control'] },
    { type: 'assert_has', selector: 'li', count: 2 },
    { type: 'refute_has', selector: '.spinner' },
  ]);
});

test('keeps no password, not even in a text selector', () => {
  const { flow } = imported(
    open,
    on('change', ['aria/Email', '#login_form_password_email'], { value: 'ada@example.com' }),
    on('change', ['aria/Password', '#p'], { value: 'hunter' }),
    on('change', ['aria/Password', '#p', 'text/hunter'], { value: 'hunter22' }),
    on('change', ['#user_password_confirmation'], { value: 'hunter22' }),
    on('change', ['aria/Current password', '#old'], { value: 'letmein' }),
    on('click', ['#p', 'text/hunter22']),
  );
  expect(flow.steps.flatMap((step) => (step.type === 'fill_in' ? [step.value] : []))).toEqual([
    'ada@example.com',
    { $secret: 'password' },
    { $secret: 'password' },
    { $secret: 'password_2' },
  ]);
  expect(JSON.stringify(flow)).not.toMatch(/hunter|letmein/);
});

test('says which steps it leaves out', () => {
  const { flow, notes } = imported(
    open,
    { type: 'waitForExpression', expression: 'ready()' },
    on('click', ['xpath///p']),
  );
  expect(flow.steps).toHaveLength(1);
  expect(notes).toEqual([expect.stringMatching(/^Step 2 .* scripts/), expect.stringMatching(/^Step 3 .* XPath/)]);
});

test.each([
  [[open, { type: 'navigate', url: 'javascript:alert(1)' }], 'Step 2 opens "javascript:alert(1)"'],
  [[{ type: 'navigate', url: 'file:///notes.txt' }], 'Plume opens only web pages'],
  [[open, { type: 'change', selectors: [['#a']] }], 'Step 2, "value"'],
  [[], 'never opens a page'],
])('refuses a bad recording', (steps, message) => {
  expect(() => imported(...steps)).toThrow(message);
});

test('reads its own export back, without the waits', () => {
  const flow = flowOf([
    { type: 'visit', path: '/products' },
    { type: 'click_link', target: { name: 'New', css: 'main > a' } },
    { type: 'back' },
    { type: 'assert_has', selector: 'td', text: 'Widget', at: 2 },
  ]);
  expect(importFlow(exportFlows([flow], { target: 'chrome-recorder' }).code).flow.steps).toMatchObject([
    { type: 'visit', path: '/products' },
    { type: 'click_link', target: { css: 'main > a' } },
    { type: 'back' },
    { type: 'assert_has', selector: 'td', text: 'Widget', at: 2 },
  ]);
});
