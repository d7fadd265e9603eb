import type { DataRow } from '../../flow/data/data';
import type { Term, Values } from '../../flow/data/term';
import { isKind, isSameTerm, mapTerm } from '../../flow/data/terms';
import { isSecretName } from '../../secrets/names';
import { scrubPatterns } from '../../secrets/scrub';
import { isCardNumber } from '../../secrets/spellings';
import type { FoundRow } from './found';
import type { StoredRow } from './moment';
import { fieldOf } from './tables';

/** `$2b$…`, `$argon2id$…`, `pbkdf2$salt$…`: the crypt format, and those made after it. */
const PASSWORD_HASH = /^[\w-]*\$\S+\$\S{20,}$/;
const HASH_LIBRARIES = { bcrypt: /^\$2[aby]?\$/, argon2: /^\$argon2/, pbkdf2: /^\$pbkdf2-/ } as const;

/** The row as a flow holds it. `secrets` are texts that are known to be secret, wherever they are stored. */
export function rowOf({ stored, isMade, write, conflicts }: FoundRow, secrets: Set<string>): DataRow {
  const row = { id: stored.id, table: stored.table.name, conflicts: conflicts || undefined };
  const was = valuesIn(stored, secrets);
  if (!write) return { ...row, before: was };
  if (!write.now) return { ...row, before: was, deleted: true, stepId: write.stepId };
  const is = valuesIn(write.now, secrets);
  if (isMade) return { ...row, after: is, stepId: write.stepId };
  const changed = [...write.columns].filter(
    (column) => !isSameTerm(tidied(stored.raw[column]), tidied(write.now?.raw[column])),
  );
  const fields = changed.flatMap((column) => fieldOf(stored.table, column) ?? []);
  if (fields.length === 0) return { ...row, before: was };
  const after = Object.fromEntries(fields.map((field) => [field, is[field] ?? null]));
  return { ...row, before: was, after, stepId: write.stepId };
}

/** A form sends an untouched text back with other line ends, which is no change that the person made. */
function tidied(value: Term | undefined): Term | undefined {
  return typeof value === 'string' ? value.replaceAll('\r\n', '\n').trim() : value;
}

/** Whether the value of this column is one that a flow never holds. */
export function isHidden(row: StoredRow, column: string, secrets: Set<string>): boolean {
  return isKind(valueIn(row, column, secrets), 'hidden');
}

function valuesIn(row: StoredRow, secrets: Set<string>): Values {
  const entries = row.table.columns.flatMap(({ name: column }) => {
    const field = column in row.raw && fieldOf(row.table, column);
    return field ? [[field, valueIn(row, column, secrets)]] : [];
  });
  return Object.fromEntries(entries) as Values;
}

function valueIn({ table, raw, loaded }: StoredRow, column: string, secrets: Set<string>): Term {
  const stored = raw[column] ?? null;
  const field = table.schema?.fields.find((each) => each.column === column);
  const value = field ? (loaded?.[field.name] ?? stored) : stored;
  if (stored === null) return null;
  if (table.columns.some(({ name, type }) => name === column && type === 'bytea')) return hidden(value, 'bytes');
  if (field?.isRedacted) return hidden(value, typeof value === 'string' ? 'text' : 'other');
  const isLink = table.key.includes(column) || table.references.some((reference) => reference.column === column);
  if (isLink && !isSecretName(column)) return value;
  return mapTerm(value, (term, key) => (isSecret(term, key, secrets) ? hidden(term, 'text') : term), column);
}

function isSecret(term: Term, key: string, secrets: Set<string>): boolean {
  if (isKind(term, 'bytes')) return true;
  if (typeof term !== 'string' || term === '') return false;
  const looksSecret = PASSWORD_HASH.test(term) || isCardNumber(term, [15, 16]) || scrubPatterns(term) !== term;
  return isSecretName(key) || secrets.has(term) || looksSecret;
}

function hidden(value: Term, as: 'text' | 'bytes' | 'other'): Term {
  if (typeof value !== 'string' || !PASSWORD_HASH.test(value)) return { $: 'hidden', as };
  const libraries = Object.keys(HASH_LIBRARIES) as (keyof typeof HASH_LIBRARIES)[];
  return { $: 'hidden', as: 'hash', library: libraries.find((name) => HASH_LIBRARIES[name].test(value)) };
}
