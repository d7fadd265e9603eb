import type { FlowData, Login } from '../../flow/data/data';
import { hashColumnOf, type Rows } from '../../flow/data/rows';
import type { Term } from '../../flow/data/term';
import { isKind, isSameTerm } from '../../flow/data/terms';
import type { ActionStep } from '../../flow/step';
import { isSecretName } from '../../secrets/names';
import { isSecret, secretNames } from '../../secrets/stand-ins';
import { eventsOf } from './activities';
import type { Catalog } from './catalog';
import type { Caused } from './causes';
import { equalitiesOf, type Executed, isSameValue } from './executed';
import type { Found, FoundRow } from './found';
import { fieldOf } from './tables';
import { isHidden } from './values';

/** What Phoenix itself keeps in a session. */
const OF_PHOENIX = ['_csrf_token', 'phoenix_flash', 'live_socket_id'];
const SHORT_SETTING = /^[\w ./+-]{0,24}$/;
const MIN_TOKEN_LENGTH = 16;

export interface Evidence {
  causes: Caused[];
  executed: Executed[];
  catalog: Catalog;
  found: Found;
  rows: Rows;
  secrets: Set<string>;
}

type Session = [key: string, value: Term][];

export function sessionOf(cause: Caused): Session | undefined {
  const session = eventsOf(cause, 'session').at(-1)?.session;
  if (!isKind(session, 'map')) return undefined;
  return session.entries.flatMap(([key, value]): Session =>
    typeof key === 'string' && !OF_PHOENIX.includes(key) ? [[key, value]] : [],
  );
}

/** The texts in sessions that could be tokens. An id in a session is not one, but only its row can show that. */
export function sessionSecrets(causes: Caused[]): Set<string> {
  const values = causes.flatMap((cause) => sessionOf(cause) ?? []).map(([, value]) => value);
  return new Set(
    values
      .filter((value) => typeof value === 'string')
      .filter((value) => /^[^\s/@]+$/.test(value) && value.length >= MIN_TOKEN_LENGTH),
  );
}

/** Who was logged in at each user's first page. */
export function findLogins(evidence: Evidence): Login[] {
  const firsts = new Map<string | undefined, Caused>();
  for (const cause of evidence.causes)
    if (sessionOf(cause) && !firsts.has(cause.step.session)) firsts.set(cause.step.session, cause);
  return [...firsts].flatMap(([session, cause]) => {
    const login = loginAt(cause, evidence);
    const isOwnDoing = login && evidence.found.rows.get(login.user)?.isMade;
    return login && !isOwnDoing ? [{ session, ...login }] : [];
  });
}

/** The stored hashes that one of the flow's passwords must match: a login's, or that of a user who confirms theirs. */
export function findPasswords(evidence: Evidence): FlowData['passwords'] {
  const passwords = new Map<string, FlowData['passwords'][number]>();
  const users = new Map<string | undefined, string | undefined>();
  for (const cause of evidence.causes) {
    const { step } = cause;
    const earlier = users.get(step.session);
    const user = sessionOf(cause) ? loginAt(cause, evidence)?.user : earlier;
    users.set(step.session, user);
    const sent = passwordsSentBy(step);
    // Of several, one that is typed twice is the new one.
    const secret = user !== earlier ? sent[0] : sent.find((name) => sent.indexOf(name) === sent.lastIndexOf(name));
    const row = evidence.rows.get(user ?? '');
    const column = row?.before && hashColumnOf(row);
    const isReplaced = user !== earlier && column !== undefined && row?.after?.[column] !== undefined;
    if (secret && column && !isReplaced && !passwords.has(row.id))
      passwords.set(row.id, { row: row.id, column, secret });
  }
  return [...passwords.values()];
}

function passwordsSentBy({ events = [] }: ActionStep): string[] {
  const form = events.findLast(
    (event) => event.type !== 'change' && 'fields' in event && secretNames(event.fields).size > 0,
  );
  const values = Object.values((form && 'fields' in form && form.fields) || {}).flat();
  return values.flatMap((value) => (isSecret(value) && value.$secret.startsWith('password') ? value.$secret : []));
}

function loginAt(cause: Caused, evidence: Evidence): Omit<Login, 'session'> | undefined {
  const session = sessionOf(cause) ?? [];
  const holds: Login['holds'] = {};
  const candidates: FoundRow[] = [];
  for (const [key, value] of session) {
    const held = rowHolding(value, evidence);
    const column = held && fieldOf(held.row.stored.table, held.column);
    if (held && column) holds[key] = { cell: { row: held.row.stored.id, column } };
    else if (isSetting(key, value)) holds[key] = { value };
    if (held) candidates.push(...usersBehind(held.row, held.column, evidence));
  }
  const hasHash = ({ stored }: FoundRow): boolean =>
    !!hashColumnOf(evidence.rows.get(stored.id) ?? { id: '', table: '' });
  const user = candidates.find(hasHash) ?? candidates[0];
  if (user) return { user: user.stored.id, holds };
  // A signed token names its user in a way that only the app can read. It shows in the row that it asks for first.
  const isOpaque = session.some(([key]) => !(key in holds));
  const first = evidence.executed.find((statement) => statement.cause.step === cause.step);
  const [asked] = first && isOpaque ? equalitiesOf(first, evidence.catalog) : [];
  const row = asked && evidence.found.withValue(asked.table, asked.column, asked.value);
  const behind = row && [row, ...evidence.found.parentsOf(row)].find(hasHash);
  return behind && { user: behind.stored.id, holds: {} };
}

/** The row that the app looked up by a value of the session. */
function rowHolding(
  value: Term,
  { executed, catalog, found }: Evidence,
): { row: FoundRow; column: string } | undefined {
  const lookups = executed.flatMap((statement) => equalitiesOf(statement, catalog));
  for (const { table, column } of lookups.filter(
    (lookup) => isSameValue(lookup.value, value) || isSameTerm(lookup.value, value),
  )) {
    const row =
      table.uniques.some((unique) => unique.includes(column)) || typeof value !== 'number'
        ? found.withValue(table, column, value)
        : undefined;
    if (row) return { row, column };
  }
  return undefined;
}

/** A token stands for its parent, unless it is kept in the user's own row. */
function usersBehind(row: FoundRow, column: string, { found, secrets }: Evidence): FoundRow[] {
  return isHidden(row.stored, column, secrets) ? [...found.parentsOf(row), row] : [row, ...found.parentsOf(row)];
}

function isSetting(key: string, value: Term): boolean {
  if (isSecretName(key)) return false;
  return typeof value === 'string'
    ? SHORT_SETTING.test(value) && !/\d\D*\d\D*\d/.test(value)
    : typeof value !== 'object';
}
