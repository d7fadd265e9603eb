import { nameKeys } from '../../flow/params';
import { pathMatches } from '../../flow/paths';
import type { PathCall, Prediction } from './types';

type Params = Map<string, Param>;
type Param = string | Param[] | Params;

export function assertPath(call: PathCall, current: string | undefined): Prediction {
  if (current === undefined) return { kind: 'other', message: 'The current path is not known.' };
  const [, path = '', query = ''] = /^([^?#]*)(?:\?([^#]*))?/.exec(current) ?? [];
  const matches = pathMatches(call.path, path) && (!call.query || isSame(call.query, decodeQuery(query)));
  if (matches === (call.call === 'assert_path')) return { kind: 'pass' };
  return { kind: 'fail', message: `The path is ${call.query ? current : path}.` };
}

/** Reads `a[b]=1` as a map and `a[]=1` as a list, as Plug does. */
function decodeQuery(query: string): Params {
  const params: Params = new Map();
  for (const [key, value] of new URLSearchParams(query)) {
    const [name = key, ...rest] = nameKeys(key);
    params.set(name, assign(params.get(name), rest, value));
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
