import { describe, expect, test } from 'vitest';
import { exportFlows, findTarget } from '../..';
import { flowOf } from '../../testing/flows';
import { formatComplaints, lacksElixir } from '../../testing/elixir';

// The shapes that generated apps and popular components give a flow.

const visit = { type: 'visit', path: '/', events: [], lands: { path: '/', live: true, by: 'load' } };
const target = (text, more = {}) => ({
  name: text,
  css: '#x',
  serverCss: '#x',
  locator: { kind: 'text', text },
  ...more,
});
const state = (more = {}) => ({ key: 'f', css: '#f', ...more });
const change = (changed, fields, form = {}) => ({
  type: 'change',
  name: 'validate',
  source: '#f',
  own: true,
  changed,
  fields,
  form: state({ validates: true, ...form }),
});
const fill = (name, value, events = []) => ({
  type: 'fill_in',
  target: target(name),
  field: { name, type: 'text', form: 'f' },
  value,
  events,
});
const submit = (fields, form) => ({ type: 'submit', name: 'save', own: true, source: '#f', fields, form: state(form) });
const save = (fields, form) => ({ type: 'click_button', target: target('Save'), events: [submit(fields, form)] });

const codes = [];
function exported(steps, options = {}) {
  const result = exportFlows([flowOf([visit, ...steps])], { lineLength: 200, ...options });
  codes.push({ code: result.code, lineLength: 200 });
  const body = /^ {2}test .*\n([^]*?)\n {2}end/m.exec(result.code)[1];
  const lines = body.split('\n').map((line) => line.trim().replace(/^\|> /, ''));
  return { ...result, lines: lines.filter(Boolean).slice(2) };
}

describe('the stock login', () => {
  const fields = { 'user[email]': 'a@b.example', 'user[password]': 'pw' };
  const form = { typed: Object.keys(fields), firstButton: { name: 'user[remember_me]', value: 'true' } };
  const post = (more) => ({ type: 'request', method: 'post', path: '/in', triggered: true, fields, form: state(more) });
  const typing = Object.entries(fields).map(([name, value]) => fill(name, value));
  const later = { since: '0.13.0', locator: { kind: 'text', text: 'Only this time' } };
  const once = {
    type: 'click_button',
    target: target('Only this time', {
      tag: 'button',
      locator: undefined,
      later,
      problem: { reason: 'First button.' },
    }),
    events: [submit(fields, form), post(form)],
  };

  test('by its first button is submit/1', () => {
    const first = { ...form, submitter: form.firstButton };
    const stay = { type: 'click_button', target: target('Stay'), events: [submit(fields, first), post(first)] };
    expect(exported([...typing, stay]).lines.at(-1)).toBe('submit()');
  });

  test('by its second button is one line', () => {
    expect(exported([...typing, once]).lines).toEqual([
      'submit_with("#f", "Only this time", %{"user" => %{"email" => "a@b.example", "password" => "pw"}})',
    ]);
  });

  test('is a plain click only where the project is known to have 0.14', () => {
    const last = (version) => exported([...typing, once], { versions: { phoenix_test: version } }).lines.at(-1);
    expect(last('0.14.0')).toBe('click_button("Only this time")');
    for (const version of ['0.13.0', 'unknown']) expect(last(version)).toContain('submit_with(');
  });

  test('its Log out link is clicked in the root layout', () => {
    const link = { name: 'Log out', place: 'layout', inLayout: { kind: 'text', text: 'Log out' } };
    const events = [{ type: 'request', method: 'delete', path: '/out' }];
    expect(exported([{ type: 'click_link', target: link, events }]).lines).toEqual([
      'in_root_layout()',
      'click_link("Log out")',
    ]);
  });
});

describe('forms', () => {
  test('an untouched textarea makes no step repeat the form', () => {
    const form = { misread: [{ name: 'bio', values: ['a\nb'] }] };
    const steps = [
      fill('a', '1', [change('a', { a: '1' }, { ...form, typed: ['a'] })]),
      fill('b', '2', [change('b', { a: '1', b: '2' }, { ...form, typed: ['b'] })]),
      save({ a: '1', b: '2' }, { ...form, validates: true }),
    ];
    expect(exported(steps).lines).toEqual([
      'change_field("#f", "a", "1")',
      'change_field("#f", "b", "2")',
      'send_rendered_form("#f")',
    ]);
  });

  test('a box that adds a row costs its own plain call, and no later one', () => {
    const name = 'sort[]';
    const add = {
      type: 'check',
      target: target('Add'),
      field: { name, type: 'checkbox', form: 'f', value: 'on' },
      events: [change(name, { [name]: ['on'] }, { typed: [name] })],
    };
    const after = { reset: [name], validates: true };
    const steps = [add, fill('a', '1', [change('a', { a: '1' }, { ...after, typed: ['a'] })]), save({ a: '1' }, after)];
    expect(exported(steps).lines).toEqual([
      'change_field("#f", "sort[]", ["on"])',
      'fill_in("a", with: "1")',
      'click_button("Save")',
    ]);
  });

  test('a readonly field that a picker set is not filled in, unless the version is known to allow it', () => {
    const scripted = [{ name: 'day', values: ['3'], locator: { kind: 'text', text: 'Day' }, readonly: true }];
    const pick = {
      type: 'click',
      target: { name: '3' },
      events: [{ ...change('day', {}, { scripted }), own: undefined }],
    };
    expect(exported([pick]).lines).toEqual(['set_field("#f", "day", "3")']);
    expect(exported([pick], { versions: { phoenix_test: '0.11.1' } }).lines).toEqual(['fill_in("Day", with: "3")']);
  });

  test('a field with an aria-label is filled in from 0.12 on', () => {
    const later = { since: '0.12.0', locator: { kind: 'text', text: 'Search' } };
    const step = { ...fill('q', 'x', [change('q', { q: 'x' })]), target: target('q', { locator: undefined, later }) };
    expect(exported([step], { versions: { phoenix_test: '0.12.1' } }).lines).toEqual(['fill_in("Search", with: "x")']);
    expect(exported([step]).lines).toEqual(['set_field("#f", "q", "x")']);
  });

  test('a blur keeps the value that a script put in the field', () => {
    const event = { type: 'blur', name: 'leave', source: '#x', params: { value: 'Central' }, rewritten: true };
    const { code } = exported([fill('a', 'Cen'), { type: 'blur', target: target('a'), events: [event] }]);
    expect(code).toContain('render_blur(%{"value" => "Central"})');
  });
});

describe('a pick in a combobox', () => {
  const toWidget = (type, name, params) => ({ type, name, params, component: '#box' });
  const field = { name: 'City', css: '#city' };
  const typed = [
    toWidget('hook', 'keydown', { key: 'KeyR' }),
    toWidget('hook', 'change', { text: 'Ber' }),
    { type: 'hook', name: 'search', params: { text: 'Ber' } },
  ];
  const pick = {
    type: 'select',
    target: field,
    options: [{ text: 'Bergen' }],
    events: [toWidget('hook', 'option_click', { idx: '0' })],
    combobox: {
      opening: [
        { id: 'a', type: 'focus', target: field, events: [toWidget('focus', 'focus', {})] },
        { id: 'b', type: 'fill_in', target: field, value: 'Ber', events: typed },
      ],
      choice: { id: 'c', type: 'click', target: { name: 'Bergen', css: '#option' } },
      closing: { id: 'd', type: 'blur', target: field, events: [toWidget('blur', 'blur', {})] },
      option: 'Bergen',
      component: '#box',
    },
  };

  test('is one line, with only the events that matter behind it', () => {
    const { lines, code, verdicts } = exported([pick, pick]);
    expect(lines).toEqual(['pick("City", "Bergen")', 'pick("City", "Bergen")']);
    expect([...code.matchAll(/render_\w+\((?:view, )?"(\w+)"/g)].map(([, name]) => name)).toEqual([
      'change',
      'search',
      'option_click',
    ]);
    expect(verdicts.get('2').kind).toBe('workaround');
  });

  test('is its gestures in a browser', () => {
    const { code } = exportFlows([flowOf([visit, pick])], { target: 'playwright' });
    expect(code).toMatch(/#city[^]*"Ber"[^]*#option/);
  });

  test('is refused once its option has been edited', () => {
    expect(exported([{ ...pick, options: [{ text: 'Oslo' }] }]).refusals).toHaveLength(1);
  });
});

describe.each(['phoenix-test', 'live-view-test', 'phoenix-test-0.2'])('in %s', (id) => {
  const codeOf = (steps, versions) => exportFlows([flowOf([visit, ...steps])], { target: id, versions });
  const clear = { type: 'click', name: 'lv:clear-flash', params: {}, own: true, source: '#flash-info' };
  const close = { type: 'click_button', target: target('close'), events: [clear] };
  const gone = { type: 'refute_has', selector: '#flash-info' };

  test('closing a flash is left out, unless the user asserts that it has gone', () => {
    expect(codeOf([close, { ...gone, suggested: true }]).code).not.toMatch(/close|flash/);
    expect(codeOf([close, gone]).code).toMatch(/close|render_click/);
  });

  test('markup that LiveViewTest raises on is refused once, from the version that does', () => {
    const step = { ...save({}), markupFault: { reason: 'Twice.', fix: 'rename one', since: '1.1.0' } };
    expect(codeOf([step, step], { phoenix_live_view: '1.2.0' }).refusals).toMatchObject([{ fix: 'rename one' }]);
    expect(codeOf([step], { phoenix_live_view: '1.0.9' }).refusals).toEqual([]);
  });
});

test('live-view-test does not compare an address that has a fragment', () => {
  const events = [{ type: 'navigate', path: '/b', own: true, fragment: true }];
  const link = { type: 'click_link', target: target('B', { tag: 'a' }), events };
  const { code } = exportFlows([flowOf([visit, { ...link, lands: { path: '/b', live: true, by: 'navigate' } }])], {
    target: 'live-view-test',
  });
  expect(code).toContain('load(conn)');
  expect(code).not.toContain('"/b"');
});

test('a click that reaches both Floki and lexbor goes by position, not by text', () => {
  const locator = { kind: 'row', selector: 'tr:has(td:lexbor-contains("X")) a', text: 'View' };
  const alternatives = [{ kind: 'position', selector: 'tr:nth-child(2) a', text: 'View' }];
  const link = { type: 'click_link', target: target('View', { locator, alternatives }) };
  const versions = { phoenix_live_view: '1.0.4', phoenix_test: '0.11.1' };
  expect(exported([link], { versions }).lines).toEqual(['click_link("tr:nth-child(2) a", "View")']);
});

test('a LiveView before 1.0 is told to install the PhoenixTest that it can', () => {
  const [{ lines }] = findTarget().library.install({ webModule: 'AWeb', versions: { phoenix_live_view: '0.20.17' } });
  expect(lines[0]).toContain('"~> 0.7.1"');
});

test.skipIf(lacksElixir())('mix format leaves all of these unchanged', () => {
  expect(codes.length).toBeGreaterThan(10);
  expect(formatComplaints(codes)).toBe('');
});
