import { nestFields } from '../../../flow/params';
import type { PathStep } from '../../../flow/step';
import * as ex from '../elixir';

// Private functions for what several libraries lack. A module gets those that its tests call.

const { call, chain, comment, defp, helper, match, raw, string } = ex;

const isPath = helper('path?', [
  comment('A * in the pattern stands for any one segment, such as an id.'),
  defp(
    'path?',
    ['url', 'pattern'],
    [
      match(
        'source',
        chain(raw('pattern'), [call('Regex.escape'), call('String.replace', [string('\\*'), string('[^/]+')])]),
      ),
      raw('URI.parse(url).path =~ ~r/^#{source}$/'),
    ],
  ),
]);

const queryOf = helper('query_of', [
  defp('query_of', ['url'], [call('Plug.Conn.Query.decode', [raw('URI.parse(url).query || ""')])]),
]);

const eventuallyHelper = helper('eventually', [
  comment('Tries the check every 50 ms, for up to 15 seconds.'),
  defp(
    'eventually',
    ['check'],
    [
      ex.pipe(call('Stream.interval', [raw('50')]), [
        call('Stream.take', [raw('300')]),
        call('Enum.any?', [raw('fn _ -> check.() end')]),
      ]),
    ],
  ),
]);

export function matchesPath(url: ex.Expr, pattern: ex.Expr): ex.Expr {
  return isPath([url, pattern]);
}

/** Asserts or refutes that the address in `url` has the step's path and query. */
export function assertAddress(url: ex.Expr, { type, path, query }: PathStep): ex.Expr[] {
  const samePath = isPath([url, string(path)]);
  if (!query) return [assert(samePath, type === 'refute_path')];
  const sameQuery = ex.operator(queryOf([url]), '==', ex.json(nestFields(query)));
  if (type === 'assert_path') return [assert(samePath), assert(sameQuery)];
  return [assert(call('Enum.all?', [ex.list([samePath, sameQuery])]), true)];
}

export function assert(condition: ex.Expr, refutes = false): ex.Expr {
  return ex.bareCall(refutes ? 'refute' : 'assert', [condition]);
}

export function assertEventually(condition: ex.Expr, refutes = false): ex.Expr {
  const isEquality = condition.kind === 'operator' && condition.operator === '==';
  const opposite = isEquality ? { ...condition, operator: '!=' as const } : ex.operator(condition, '==', raw('false'));
  return assert(eventuallyHelper([ex.fn([], [refutes ? opposite : condition])]));
}
