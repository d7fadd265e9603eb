import { randomBytes, randomUUID } from 'node:crypto';
import { messageOf, UserError } from '../../common/user-error';
import type { Cell, DataRow, FlowData, Login } from '../../flow/data/data';
import { DAY_MS, datesIn, isRecent } from '../../flow/data/dates';
import { isMade, Rows, valuesOf } from '../../flow/data/rows';
import type { Term, Values } from '../../flow/data/term';
import { isKind, mapTerm } from '../../flow/data/terms';
import type { Step } from '../../flow/step';
import type { Database } from '../app/databases';
import type { Probe, RowToInsert } from '../ops';
import { quoteName } from '../sql/quote';

const CONNECTION = 'restore';

/** All but the record of migrations, and the tables that an extension brought. */
const TABLES_SQL = `SELECT n.nspname::text AS prefix, c.relname::text AS name
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p') AND n.nspname !~ '^(pg_|information_schema$)' AND c.relname !~ 'migrations$'
  AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = c.oid AND deptype = 'e')`;

/** A flow's rows as a replay needs them: whole, with their recorded keys, and with new secrets. */
export class Restoration {
  readonly #rows: Rows;
  readonly #values = new Map<string, Values>();

  /** `hashes` are those of the passwords that the replay will type, in the order of `data.passwords`. */
  constructor(
    private readonly data: FlowData,
    steps: Step[],
    hashes: string[],
    now = new Date(),
  ) {
    this.#rows = new Rows(data);
    // A date that a step types stays as it is in a replay, so the rows must not move away from it.
    const elapsed = datesIn(data, steps).length > 0 ? 0 : +now - Date.parse(data.recordedAt);
    const tokens = data.logins.flatMap(({ holds }) =>
      Object.values(holds).flatMap((held) => ('cell' in held ? held.cell.row : [])),
    );
    for (const row of this.#rows.all.filter((each) => !isMade(each))) {
      const { columns } = this.#rows.tableOf(row);
      const entries = Object.entries(valuesOf(row)).map(([name, value]) => {
        const hash = hashes[data.passwords.findIndex((cell) => cell.row === row.id && cell.column === name)];
        const by = tokens.includes(row.id) ? +now - Date.parse(data.recordedAt) : elapsed;
        return [name, hash ?? mapTerm(value, (term) => this.#moved(madeUp(term), by, columns[name]?.timed))];
      });
      this.#values.set(row.id, Object.fromEntries(entries));
    }
  }

  /** Empties the copy, and fills it with the flow's rows. */
  async into(probe: Probe, { name, repos: [repo] }: Database): Promise<void> {
    await probe.ask('connect', { connection: CONNECTION, repo, database: name, label: 'plume' });
    const query = async (sql: string, params?: Term[]): Promise<Values[]> =>
      (await probe.ask('query', { connection: CONNECTION, sql, params })).rows;
    try {
      const tables = (await query(TABLES_SQL)).map((table) => quoteName(String(table.prefix), String(table.name)));
      if (tables.length > 0) await query(`TRUNCATE ${tables.join(', ')} CASCADE`);
      await probe.ask('insert', { repo, rows: this.inserts() });
      for (const { table, column, last } of this.#sequences()) {
        const sql =
          'SELECT setval(pg_get_serial_sequence($1, $2), $3) FROM pg_attribute WHERE attrelid = to_regclass($1) AND attname = $2';
        await query(sql, [quoteName(table), column, last]);
      }
    } catch (error) {
      throw new UserError(
        `The flow's rows do not fit the app's database. If its tables have changed, record the flow again.\n${messageOf(error)}`,
      );
    } finally {
      await probe.ask('disconnect', { connection: CONNECTION });
    }
  }

  /** A column that points to a later row is set once all are in. */
  inserts(): RowToInsert[] {
    const inserted = new Set<DataRow>();
    const updates: RowToInsert[] = [];
    const inserts = this.#rows.each(this.#values.keys()).map((row): RowToInsert => {
      const { schema, name, key } = this.#rows.tableOf(row);
      const values = this.#values.get(row.id) ?? {};
      const later = this.#rows
        .linksOf(row)
        .filter(({ parent }) => !inserted.has(parent) && parent !== row)
        .map(({ column }) => column);
      const pick = (names: string[]): Values => Object.fromEntries(names.map((each) => [each, values[each] ?? null]));
      const columns = Object.keys(values).filter((each) => !schema || !later.includes(each));
      inserted.add(row);
      if (schema && later.length > 0) updates.push({ schema, key: pick(key), values: pick(later) });
      if (schema) return { schema, values: pick(columns) };
      const places = columns.map((_, index) => `$${index + 1}`);
      const sql = `INSERT INTO ${quoteName(name)} (${columns.map((each) => quoteName(each)).join(', ')}) VALUES (${places.join(', ')})`;
      return { sql, params: Object.values(pick(columns)) };
    });
    return [...inserts, ...updates];
  }

  sessionOf({ holds }: Login): Term {
    const valueAt = ({ row, column }: Cell): Term => this.#values.get(row)?.[column] ?? null;
    return {
      $: 'map',
      entries: Object.entries(holds).map(([key, held]) => [key, 'cell' in held ? valueAt(held.cell) : held.value]),
    };
  }

  /** Each new row then gets the key that it had in the recording. */
  #sequences(): { table: string; column: string; last: number }[] {
    return this.data.tables.flatMap(({ name, key: [column = ''] }) => {
      const keysOf = (made: boolean): number[] =>
        this.#rows
          .in(name)
          .flatMap((row) =>
            isMade(row) === made && typeof valuesOf(row)[column] === 'number' ? Number(valuesOf(row)[column]) : [],
          );
      const made = keysOf(true);
      const last = Math.max(...keysOf(false), made.length > 0 ? Math.min(...made) - 1 : 0);
      return last > 0 ? [{ table: name, column, last }] : [];
    });
  }

  #moved(term: Term, elapsed: number, isTimed = false): Term {
    if (!isKind(term, 'date', 'naive', 'utc') || !(isTimed || isRecent(this.data, term.text))) return term;
    const start = Date.parse(this.data.recordedAt);
    const days = Math.floor((start + elapsed) / DAY_MS) - Math.floor(start / DAY_MS);
    const [whole, rest] = term.$ === 'date' ? [term.text, ''] : [`${term.text.slice(0, 19)}Z`, term.text.slice(19)];
    const moved = new Date(Date.parse(whole) + (term.$ === 'date' ? days * DAY_MS : Math.floor(elapsed / 1000) * 1000));
    return { ...term, text: moved.toISOString().slice(0, term.$ === 'date' ? 10 : 19) + rest };
  }
}

function madeUp(term: Term): Term {
  if (!isKind(term, 'hidden')) return term;
  if (term.as === 'other') return null;
  return term.as === 'bytes' ? { $: 'bytes', text: randomBytes(32).toString('base64') } : randomUUID();
}
