import type { PathCall, Prediction } from './types';

type Params = Map<string, Param>;
type Param = string | Param[] | Params;

const NESTED_KEY = /^([^[]+)\[(.*)\]$/s;

export function assertPath(call: PathCall, current: string | undefined): Prediction {
  if (current === undefined) return { kind: 'other', message: 'The current path is not known.' };
  const [, path = '', query = ''] = /^([^?#]*)(?:\?([^#]*))?/.exec(current) ?? [];
  const matches = pathMatches(call.path, path) && (!call.query || isSame(call.query, decodeQuery(query)));
  if (matches === (call.call === 'assert_path')) return { kind: 'pass' };
  return { kind: 'fail', message: `The path is ${call.query ? current : path}.` };
}

function pathMatches(expected: string, actual: string): boolean {
  const wanted = expected.split('/');
  const segments = actual.split('/');
  return wanted.length === segments.length && wanted.every((part, index) => part === '*' || part === segments[index]);
}

/** Reads `a[b]=1` as a map and `a[]=1` as a list, as Plug does. */
function decodeQuery(query: string): Params {
  const params: Params = new Map();
  for (const [key, value] of new URLSearchParams(query)) {
    const [, head, rest] = NESTED_KEY.exec(key) ?? [];
    const name = head ?? key;
    params.set(name, assign(params.get(name), rest?.split('][') ?? [], value));
  }
  return params;
}

function assign(current: Param | undefined, [key, ...rest]: string[], value: string): Param {
  if (key === undefined) return value;
  if (key === '') return [...(Array.isArray(current) ? current : []), assign(undefined, rest, value)];
  const params: Params = current instanceof Map ? current : new Map();
  return params.set(key, assign(params.get(key), rest, value));
}

function isSame(expected: unknown, actual: Param | undefined): boolean {
  if (Array.isArray(expected)) {
    return (
      Array.isArray(actual) &&
      actual.length === expected.length &&
      expected.every((item, at) => isSame(item, actual[at]))
    );
  }
  if (typeof expected !== 'object' || expected === null) return String(expected ?? '') === actual;
  const entries = Object.entries(expected);
  return (
    actual instanceof Map &&
    actual.size === entries.length &&
    entries.every(([key, item]) => isSame(item, actual.get(key)))
  );
}
