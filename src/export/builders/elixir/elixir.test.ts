import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatComplaints, lacksElixir, runElixir } from '../../testing/elixir';
import { HOSTILE_PIECES, hostileText } from '../../testing/texts';
import * as ex from '.';
import { definitionsFor } from './definitions';

const SEED = Number(process.env.SEED ?? 6);
const print = (...statements: ex.Statement[]) => ex.printElixir(statements).trimEnd();

const name = fc.constantFrom('f', 'fill_in', 'assert_has', 'Phoenix.LiveViewTest.render_click');
const text = fc.oneof(fc.string({ unit: 'grapheme-ascii', maxLength: 40 }), fc.constantFrom(...HOSTILE_PIECES));
const few = <T>(item: fc.Arbitrary<T>, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const note = hostileText.map(ex.comment);

// eslint-disable-next-line @typescript-eslint/no-explicit-any
const { statement } = fc.letrec<Record<string, any>>((tie) => ({
  leaf: fc.oneof(
    text.map(ex.string),
    text.map(ex.selector),
    text.map((part) => ex.interpolated([part, ex.call('id', [ex.string('x')]), part])),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(ex.number),
    fc.integer().map(ex.number),
    fc.constant(ex.atom('ok')),
  ),
  keywords: fc.dictionary(fc.constantFrom('with', 'text', 'query_params'), tie('value'), { maxKeys: 2 }),
  call: fc.tuple(name, few(tie('value')), tie('keywords')).map((args) => ex.call(...args)),
  stages: fc.tuple(few(fc.oneof(tie('call'), tie('call'), note)), tie('call')).map(([some, last]) => [...some, last]),
  value: fc.oneof(
    { maxDepth: 3, withCrossShrink: true },
    { arbitrary: tie('leaf'), weight: 8 },
    tie('call'),
    few(tie('value')).map(ex.list),
    few(tie('value')).map(ex.tuple),
    few(fc.tuple(text.map(ex.string), tie('value'))).map(ex.map),
    tie('keywords').map(ex.atomMap),
    tie('stages').map((stages) => ex.pipeFn('view', stages)),
    few(tie('call'), 1).map((body) => ex.fn(['view'], body)),
    few(text.map(ex.string), 1).map((parts) => parts.reduceRight((right, left) => ex.operator(left, '<>', right))),
  ),
  pipeline: fc
    .tuple(fc.constantFrom(ex.pipe, ex.chain), tie('stages'))
    .map(([by, stages]) => by(ex.raw('conn'), stages)),
  statement: fc.oneof(
    note,
    fc.constant(ex.BLANK),
    tie('call'),
    tie('pipeline'),
    fc.tuple(tie('stages'), note).map(([stages, last]) => ex.pipe(ex.raw('conn'), [...stages, last])),
    fc.oneof(tie('value'), tie('pipeline')).map((value) => ex.match('{:ok, view, _html}', value)),
    tie('value').map((value) => ex.bareCall('@password', [value])),
    tie('call').map((value) => ex.bareCall('assert', [value])),
    fc.tuple(tie('call'), tie('leaf')).map(([left, right]) => ex.bareCall('assert', [ex.operator(left, '==', right)])),
    tie('value').map((only) => ex.bareCall('import', [ex.raw('Phoenix.LiveViewTest')], { only })),
    fc
      .tuple(text, few(tie('call')))
      .map(([title, body]) => ex.block('test', [ex.string(title), ex.atomMap({ conn: ex.raw('conn') })], body)),
    few(tie('pipeline'), 1).map((body) => ex.defp('read_attribute', ['view', 'selector', 'name'], body)),
  ),
}));

describe.skipIf(lacksElixir())('under the real Elixir', () => {
  test('mix format leaves any tree unchanged, at any line length', () => {
    const sources = fc
      .sample(fc.tuple(fc.array(statement, { maxLength: 5 }), fc.integer({ min: 30, max: 130 })), {
        seed: SEED,
        numRuns: 400,
      })
      .map(([body, lineLength]) => ({
        code: ex.printElixir([ex.block('defmodule', [ex.raw('Sample')], body)], lineLength),
        lineLength,
      }));
    expect(formatComplaints(sources)).toBe('');
  });

  test('literals evaluate to the original text and numbers', () => {
    const texts = [...HOSTILE_PIECES, ...fc.sample(hostileText, { seed: SEED, numRuns: 600 })];
    const numbers = [0, -1, 99999, 100000, -1234567.5, 1e21, 1.5e-7];
    const forms = (text: string) => [
      ex.string(text),
      ex.selector(text),
      ex.interpolated([text, ex.string(''), ''], { sigil: true }),
    ];
    const script = print(
      ...texts.flatMap((text) => [
        ex.comment(text),
        ...forms(text).map((form) => ex.call('IO.puts', [ex.call('Base.encode16', [form])])),
      ]),
      ...numbers.map((value) => ex.call('IO.puts', [ex.number(value)])),
    );
    const lines = runElixir(script).split('\n').slice(0, -1);
    const hex = texts.map((text) => Buffer.from(text).toString('hex').toUpperCase());
    expect(lines.slice(0, -numbers.length)).toEqual(hex.flatMap((text) => [text, text, text]));
    expect(lines.slice(-numbers.length).map(Number)).toEqual(numbers);
  });
});

test('a selector with double quotes is a sigil, unless it holds a bar or a backslash', () => {
  expect(print(ex.selector('a[href="/"]'))).toBe('~s|a[href="/"]|');
  expect(print(ex.selector('[lang|="en"]'))).toBe('"[lang|=\\"en\\"]"');
});

test('a comment holds no line break or bidi control', () => {
  expect(print(ex.comment('one\nSystem.halt()\u202e'))).toBe('# one System.halt()\uFFFD');
});

test('a function is a capture only where that is short and allowed', () => {
  const click = ex.call('click_button', [ex.string('Go')]);
  const inner = ex.call('within', [ex.string('p'), ex.pipeFn('session', [click])]);
  expect(print(inner)).toBe('within("p", &click_button(&1, "Go"))');
  expect(print(ex.pipeFn('session', [inner]))).toBe('fn session -> within(session, "p", &click_button(&1, "Go")) end');
  expect(print(ex.pipeFn('view', [ex.call('f', [ex.raw('view.id')])]))).toBe('fn view -> f(view, view.id) end');
});

test('a module gets the imports, attributes and helpers that its code uses, once each', () => {
  const liveView = ex.importing('Phoenix.LiveViewTest', { only: true });
  const read = ex.helper('read', [ex.defp('read', ['view'], [liveView('render', [ex.raw('view')])])]);
  const secret = ex.json({ $secret: 'password' });
  const code = ex.pipe(ex.raw('view'), [liveView('form', [secret, ex.interpolated([read(), secret])]), read()]);
  const { directive, attribute, helper } = definitionsFor([code]);
  expect(print(...directive, ...attribute, ...helper)).toBe(`import Phoenix.LiveViewTest, only: [form: 3, render: 1]

@password System.get_env("PLUME_PASSWORD", "Made-up passw0rd 1!")

defp read(view) do
  render(view)
end`);
});
