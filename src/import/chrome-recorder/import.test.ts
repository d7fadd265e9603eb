import { describe, expect, test } from 'vitest';
import { exportFlows } from '../../export';
import { kindsFor, withKind } from '../../flow/element-kinds';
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
  [[open, { type: 'change', selectors: [['#a']] }], 'Step 2 has no "value"'],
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

test.each([
  [{ steps: [open] }, 'The recording has no "title"'],
  [{ title: 'Log in' }, 'The recording has no "steps"'],
  [{ title: 'Log in', steps: [open, { url: '/' }] }, 'Step 2 has no "type"'],
  [{ steps: [{ id: '1', type: 'visit', path: '/' }] }, 'not a Plume flow'],
])('names the key that a recording lacks', (data, message) => {
  expect(() => importFlow(JSON.stringify(data))).toThrow(message);
});

const exported = (target: string, ...steps: object[]) => exportFlows([imported(open, ...steps).flow], { target });
const IN_PROCESS = ['phoenix-test', 'phoenix-test-0.2', 'live-view-test', 'htmldriver'];

describe('an element known only by its id', () => {
  const join = on('click', ['aria/Join', '#join', 'xpath///*[@id="join"]', 'text/Join']);
  const country = ['aria/Country', '#member_land', 'xpath///*[@id="member_land"]'];
  const pick = [on('click', country), on('change', country, { value: 'np' })];

  test.each(IN_PROCESS)('is not guessed at by %s', (target) => {
    for (const steps of [[join], pick]) expect(exported(target, ...steps).refusals).toHaveLength(1);
  });

  test('is refused with what is not known', () => {
    expect(exported('phoenix-test', join).refusals[0]?.reason).toContain('whether the element is a link, a button');
    expect(exported('phoenix-test', ...pick).refusals[0]?.reason).toContain('takes text or is a select');
  });

  test.each([
    ['playwright', 'fillOrSelect(page.locator("#member_land"), "np")'],
    ['wallaby', 'el.value = arguments[0]'],
    ['phoenix-test-playwright', "el.value = value; for (const type of ['input', 'change'])"],
  ])('is left to the browser by %s', (target, code) => {
    expect(exported(target, join, ...pick)).toMatchObject({ refusals: [], code: expect.stringContaining(code) });
  });

  test('gets its call once the user says what it is', () => {
    const { flow } = imported(open, join, ...pick);
    const kinds = [undefined, 'button', 'text'] as const;
    const steps = flow.steps.map((step, index) => (kindsFor(step).length > 0 ? withKind(step, kinds[index]!) : step));
    expect(exportFlows([{ ...flow, steps }]).code).toMatch(/click_button\("#join", "Join"\)\s+\|> fill_in\("Country"/);
  });

  test('is a text field where a key shows that it was typed in', () => {
    const { code } = exported('phoenix-test', on('change', country, { value: 'Nepal' }), { type: 'keyUp', key: 'l' });
    expect(code).toContain('fill_in("Country", with: "Nepal")');
  });
});

test('a click on what a button holds is one on the button', () => {
  expect(exported('phoenix-test', on('click', ['form > button.primary > span', 'text/Save'])).code).toContain(
    'click_button("Save")',
  );
});

test.each(IN_PROCESS)('%s refuses an element in a shadow root', (target) => {
  const click = { type: 'click', selectors: [['ui-field', 'button'], ['aria/Clear']] };
  expect(exported(target, click).refusals).toHaveLength(1);
});

test('keeps each kind of click, also through its own export', () => {
  const { flow } = imported(
    open,
    on('doubleClick', ['#chore']),
    on('click', ['#sent'], { button: 'secondary' }),
    on('click', ['nav > a'], { button: 'auxiliary' }),
    { type: 'keyDown', key: 'Shift' },
    on('click', ['li']),
  );
  const again = importFlow(exportFlows([flow], { target: 'chrome-recorder' }).code).flow;
  for (const { steps } of [flow, again]) {
    expect(steps.slice(1)).toMatchObject([
      ...['double_click', 'right_click', 'middle_click'].map((type) => ({ type })),
      { type: 'click', modifiers: ['Shift'] },
    ]);
  }
});

test('leaves a copy out, with a note', () => {
  const { flow, notes } = imported(open, { type: 'keyDown', key: 'Meta' }, ...key('c'));
  expect(flow.steps).toHaveLength(1);
  expect(notes).toEqual([expect.stringMatching(/^Step 3 .* Meta\+c/)]);
});

test("keeps neither an address's token nor its password", () => {
  const { flow } = imported({ type: 'navigate', url: 'http://ada:hunter22@localhost:4000/invite?token=4f9a1c77' });
  expect(flow.steps).toMatchObject([{ path: '/invite?token=*', token: true, basicAuth: { username: 'ada' } }]);
  expect(JSON.stringify(flow)).not.toMatch(/hunter|4f9a/);
});
