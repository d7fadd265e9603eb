import { describe, expect, test } from 'vitest';
import { newFlow } from '../../../flow/flow';
import { checkFlow } from '../../../flow/flow-file';
import { exportFlows } from '../..';

// What recordings give is covered by the gauntlet's fixtures. These are flows that a user has edited or written.

const visit = (path = '/', more = {}) => ({
  type: 'visit',
  path,
  events: [],
  lands: { path, live: true, by: 'load' },
  ...more,
});
const target = (text, locator = {}) => ({
  name: text,
  css: `#${text}`,
  serverCss: `#${text}`,
  locator: { kind: 'text', text, ...locator },
});
const unlabelled = (name) => ({
  ...target(name),
  locator: undefined,
  problem: { reason: 'The field has no label.', fix: 'add a label' },
});
const fill = (name, value, more = {}) => ({
  type: 'fill_in',
  target: target(name),
  field: { name, type: 'text', form: 'f' },
  value,
  events: [],
  ...more,
});
const submitted = (fields, form = {}) => [
  { type: 'submit', name: 'save', own: true, source: '#f', fields, form: { key: 'f', css: '#f', ...form } },
];
const save = (fields, form) => ({ type: 'click_button', target: target('Save'), events: submitted(fields, form) });
const click = (text, locator, more = {}) => ({ type: 'click_button', target: target(text, locator), ...more });

function exported(steps, options = {}, flow = {}) {
  const numbered = steps.map((step, index) => ({ ...step, id: `${index}` }));
  const result = exportFlows([checkFlow({ ...newFlow('a', 'http://localhost:4000'), steps: numbered, ...flow })], {
    lineLength: 200,
    ...options,
  });
  const body = /^ {2}test .*\n([^]*?)\n {2}end/m.exec(result.code)[1];
  return {
    ...result,
    lines: body
      .split('\n')
      .map((line) => line.trim().replace(/^\|> /, ''))
      .filter(Boolean)
      .slice(2),
  };
}

describe('forms', () => {
  const typed = { typed: ['a', 'b'] };

  test('an edited value reaches the unwrap that sends it, and a disabled step does not', () => {
    const steps = [
      visit(),
      fill('a', 'edited', { target: unlabelled('a') }),
      fill('b', 'x', { disabled: true }),
      save({ a: 'recorded', b: 'x' }, typed),
    ];
    const { lines, verdicts } = exported(steps);
    expect(lines).toEqual(['send_form("#f", %{"a" => "edited"})']);
    expect(verdicts.get('3')).toMatchObject({ kind: 'workaround', fix: 'add a label' });
  });

  test('removing the unlabelled field gives the plain calls back', () => {
    expect(exported([visit(), fill('b', 'x'), save({ a: 'gone', b: 'x' }, typed)]).lines).toEqual([
      'fill_in("b", with: "x")',
      'click_button("Save")',
    ]);
  });

  test('an edited value reaches the blur event that carries it', () => {
    const blur = {
      type: 'blur',
      target: unlabelled('a'),
      events: [{ type: 'blur', name: 'rename', source: '#a', params: { value: 'recorded' } }],
    };
    expect(exported([visit(), fill('a', 'edited', { target: unlabelled('a') }), blur]).lines).toEqual([
      'unwrap(&(&1 |> element("#a") |> render_blur(%{"value" => "edited"})))',
    ]);
  });

  test('a value that click_button has forgotten is sent again through unwrap', () => {
    const again = save({ a: 'x' }, { typed: ['a'] });
    expect(exported([visit(), fill('a', 'x'), again, again]).lines.at(-1)).toContain('form("#f", %{"a" => "x"})');
  });

  test('Enter is submit/1, but the button where the form is used again', () => {
    const enter = {
      type: 'submit',
      target: target('a'),
      button: target('Save'),
      events: submitted({ a: 'x' }, { typed: ['a'] }),
    };
    const calls = exported([visit(), fill('a', 'x'), enter, fill('a', 'y'), enter]).lines.map(
      (line) => line.split('(')[0],
    );
    expect(calls).toEqual(['fill_in', 'click_button', 'fill_in', 'submit']);
  });

  test("a date picker's value is a fill_in, and the submit after it stays plain", () => {
    const scripted = [{ name: 'day', values: ['2031-01-02'], locator: { kind: 'text', text: 'Day' } }];
    const change = {
      type: 'change',
      name: 'day',
      changed: 'day',
      source: '#f',
      fields: {},
      form: { key: 'f', css: '#f', scripted },
    };
    const { lines } = exported([visit(), click('Pick', {}, { events: [change] }), save({ day: '2031-01-02' })]);
    expect(lines).toEqual(['fill_in("Day", with: "2031-01-02")', 'click_button("Save")']);
  });

  test('an option that may have no value attribute is sent past the check of form/3', () => {
    const select = fill('s', undefined, {
      type: 'select',
      target: unlabelled('s'),
      options: [{ text: 'Date', value: 'Date' }],
    });
    expect(exported([visit(), select, save({ s: 'Date' }, { typed: ['s'] })]).lines).toEqual([
      'unwrap(&(&1 |> form("#f") |> render_submit(%{"s" => "Date"})))',
    ]);
  });

  test('a trigger-action form that renders no values back is sent by submit/1', () => {
    const post = {
      type: 'request',
      method: 'post',
      path: '/session',
      triggered: true,
      form: { key: 'f', css: '#f', typed: ['a'] },
    };
    const step = save({ a: 'x' }, { typed: ['a'] });
    expect(exported([visit(), fill('a', 'x'), { ...step, events: [...step.events, post] }]).lines.at(-1)).toBe(
      'submit()',
    );
  });
});

describe('scopes and sessions', () => {
  const inBox = (text, more) => click(text, { within: '#box', inline: '#box button' }, more);

  test('neighbours share a within, which ends where the page changes', () => {
    const leaves = { lands: { path: '/b', live: true, by: 'navigate' } };
    expect(exported([visit(), inBox('A'), inBox('B', leaves), inBox('C')]).lines).toEqual([
      'within("#box", &(&1 |> click_button("A") |> click_button("B")))',
      'click_button("#box button", "C")',
    ]);
  });

  test('two users are two sessions that take turns', () => {
    const second = { session: 'Bo' };
    const { code } = exported([
      visit(),
      click('Post'),
      visit('/', second),
      click('Again'),
      { type: 'assert_has', selector: 'li', ...second },
    ]);
    expect(code).toContain(`    first_session =
      conn
      |> visit("/")
      |> click_button("Post")

    bo_session = visit(Phoenix.ConnTest.build_conn(), "/")

    click_button(first_session, "Again")

    assert_has(bo_session, "li")
`);
  });
});

describe('record ids', () => {
  const page = { path: '/products/317', pattern: '/products/*', live: true, by: 'load' };
  const show = visit(page.path, { pattern: page.pattern, lands: page });

  test('a first address with an id is refused, or takes the record from the context', () => {
    expect(exported([show]).verdicts.get('0')).toMatchObject({
      kind: 'refused',
      fix: expect.stringContaining(':product'),
    });
    const { code } = exported([show], {}, { setup: ['create_product'] });
    expect(code).toContain('%{conn: conn, product: product}');
    expect(code).toContain('"/products/#{product.id}"');
  });

  test('a later visit takes the path that the test was on', () => {
    const { code } = exported([visit(), click('Open', {}, { lands: page }), visit('/other'), show]);
    expect(code).toContain('earlier_path = session.current_path');
    expect(code).toContain('|> visit(earlier_path)');
    expect(code).not.toContain('317');
  });
});

describe('assertions and refusals', () => {
  test.each([
    [{ selector: 'li', count: 0 }, 'refute_has("li")'],
    [{ selector: 'li', at: 2 }, 'assert_has("li", at: 2, text: "")'],
  ])('%j avoids a trap of the library', (options, line) => {
    expect(exported([visit(), { type: 'assert_has', ...options }, visit()]).lines[0]).toBe(line);
  });

  test.each([
    [[click('A')], /No page is open/],
    [[visit(), { type: 'reconnect' }], /no socket/],
    [[visit(), visit('https://example.com/')], /leaves the app/],
    [[visit(), { type: 'click', target: { name: 'A', css: '#a' } }], /no locator/],
    [[visit(), { type: 'assert_has', selector: 'input', text: 'a', value: 'b' }], /only one of/],
  ])('refusal %#', (steps, reason) => {
    expect(exported(steps).verdicts.get(`${steps.length - 1}`)).toMatchObject({
      kind: 'refused',
      reason: expect.stringMatching(reason),
    });
  });

  test("only calls that the project's version has are written", () => {
    const row = { kind: 'row', selector: 'tr:has(td:lexbor-contains("A")) button' };
    const select = { type: 'select', target: target('Size'), options: [{ text: 'M' }] };
    const steps = [
      visit(),
      select,
      click('Go', row),
      { type: 'reload', events: [], lands: { path: '/', live: true, by: 'load' } },
    ];
    expect(exported(steps, { versions: { phoenix_test: '0.5.2' } }).lines).toEqual([
      'select("M", from: "Size")',
      'click_button(~s|tr:has(td:fl-contains("A")) button|, "Go")',
      'visit("/")',
    ]);
  });
});
