import { readFileSync } from 'node:fs';
import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { predict } from './predict';
import { queryAll, SelectorError } from './query';

const vectors = JSON.parse(readFileSync('fixtures/oracle/phoenix-test.json', 'utf8'));
const parser = new new JSDOM().window.DOMParser();

/**
 * No vector is excluded, but one is read differently. The recording knew a button by the name that it sent, so it filed
 * this nameless one under "other". Submitting the form with no button data is what a browser does too: a hit.
 */
const REREAD = { 'click_button: nameless button after a named one (static)': { kind: 'hit', n: 2 } };

function pageOf({ html, path }, driver) {
  const body = driver === 'live' ? `<div id="phx-root" data-phx-main data-phx-session="s">${html}</div>` : html;
  const document = parser.parseFromString(`<!DOCTYPE html><html><head></head><body>${body}</body></html>`, 'text/html');
  return { root: driver === 'live' ? document.body.firstElementChild : document.documentElement, driver, path };
}

function callOf({ call, args, within }) {
  const strings = args.filter((arg) => typeof arg === 'string');
  const options = args.find((arg) => typeof arg === 'object') ?? {};
  if (call.endsWith('_path')) return { call, within, path: strings[0], query: options.query_params };
  if (call.endsWith('_has')) return { call, within, selector: strings[0], text: strings[1], ...options };
  const base = { call, within, selector: strings.at(-2) };
  if (call.startsWith('click_')) return { ...base, text: strings.at(-1) };
  const { exact, option, exact_option: exactOption } = options;
  return {
    ...base,
    label: strings.at(-1),
    exact,
    options: [option].flat(),
    asList: Array.isArray(option),
    exactOption,
  };
}

const numberOf = (element) => Number(element.getAttribute('data-n'));

function answer(vector, driver) {
  const page = pageOf(vector, driver);
  if (vector.call === 'query') {
    try {
      return { kind: 'matches', n: queryAll(page.root, vector.args[0], driver).map(numberOf) };
    } catch (error) {
      if (!(error instanceof SelectorError)) throw error;
      return { kind: error.crashes ? 'other' : 'bad_selector' };
    }
  }
  const result = predict(page, callOf(vector));
  if (result.kind !== 'hit') return { kind: result.kind };
  return { kind: 'hit', n: numberOf(result.element), options: result.options?.map(numberOf) };
}

test('every recorded vector is here', () => {
  expect(vectors).toHaveLength(422);
});

for (const vector of vectors) {
  for (const driver of vector.driver === 'both' ? ['live', 'static'] : [vector.driver]) {
    const name = `${vector.name} (${driver})`;
    const { message, ...recorded } = vector.result;
    test(name, () => expect(answer(vector, driver), message).toEqual(REREAD[name] ?? recorded));
  }
}
