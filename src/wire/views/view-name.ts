import { fromBase64 } from '../../common/base64';

/** The key `view`, then an atom in any of its three encodings, in Erlang's term format. */
// eslint-disable-next-line no-control-regex
const VIEW_ATOM = /\x04view(?:[dv]\x00|w)([^])Elixir\./;
const PREFIX_LENGTH = 'Elixir.'.length;
const MAX_TOKEN_SIZE = 100_000;

/** The LiveView's module. A join's session token is signed but not encrypted, and names it. */
export function viewNameIn(session: unknown): string | undefined {
  if (typeof session !== 'string' || session.length > MAX_TOKEN_SIZE) return undefined;
  const kept = /^\[removed: ([\w.]+)\]$/.exec(session);
  if (kept) return kept[1];
  const bytes = fromBase64((session.split('.')[1] ?? '').replaceAll('-', '+').replaceAll('_', '/')) ?? [];
  const term = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  const match = VIEW_ATOM.exec(term);
  if (!match?.[1]) return undefined;
  const start = match.index + match[0].length;
  const name = term.slice(start, start + match[1].charCodeAt(0) - PREFIX_LENGTH);
  return /^[\w.]+$/.test(name) ? name : undefined;
}

/** What a saved capture holds in place of the token. `viewNameIn` reads it back. */
export function removedSession(name: string): string {
  return `[removed: ${name}]`;
}
