import type { Term, Values } from '../../flow/data/term';
import { isKind, termText } from '../../flow/data/terms';
import type { Database } from '../app/databases';
import type { Probe } from '../ops';
import type { Finder } from '../sql/finder';
import { quoteName } from '../sql/quote';
import type { TableInfo } from './catalog';

const UUID_BYTES = 16;

export interface StoredRow {
  /** The same at every moment. */
  id: string;
  table: TableInfo;
  /** By column, as the driver gives them. */
  raw: Values;
  /** By field, as the schema loads them. Null where it cannot, and absent where there is no schema. */
  loaded?: Values | null;
}

/** The database as it was at one time, held by an open transaction. */
export class Moment {
  readonly #rows = new Map<string, StoredRow>();

  private constructor(
    private readonly probe: Probe,
    readonly connection: string,
  ) {}

  static async hold(probe: Probe, { name, repos }: Database, connection: string): Promise<Moment> {
    await probe.ask('connect', { connection, repo: repos[0], database: name, label: 'plume' });
    // The first statement of a transaction fixes what it sees.
    for (const sql of ['BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', "SET statement_timeout = '20s'", 'SELECT 1'])
      await probe.ask('query', { connection, sql });
    return new Moment(probe, connection);
  }

  release(): Promise<void> {
    return this.probe.ask('disconnect', { connection: this.connection });
  }

  /** For each result of the finder, its row of each table. An outer join may have none. */
  async find({ sql, params }: Finder, tables: TableInfo[]): Promise<(StoredRow | undefined)[][]> {
    const { rows } = await this.probe.ask('query', { connection: this.connection, sql, params, savepoint: true });
    for (const [index, table] of tables.entries()) {
      const places = new Map(
        rows.flatMap(({ [`t${index}`]: place }) => (place ? [[placeKey(table, place), place]] : [])),
      );
      const unread = [...places].filter(([key]) => !this.#rows.has(key)).map(([, place]) => place);
      if (unread.length > 0) await this.#read(table, 'ctid = ANY($1)', [unread], unread.length);
    }
    return rows.map((row) => tables.map((table, index) => this.#rows.get(placeKey(table, row[`t${index}`]))));
  }

  /** The rows whose columns have these values. */
  having(table: TableInfo, values: Values, limit: number): Promise<StoredRow[]> {
    const conditions = Object.keys(values).map((column, index) => `${quoteName(column)} = $${index + 1}`);
    return this.#read(table, conditions.join(' AND ') || 'TRUE', Object.values(values), limit);
  }

  /** The rows whose column has one of these values. */
  among(table: TableInfo, column: string, values: Term[], limit: number): Promise<StoredRow[]> {
    return this.#read(table, `${quoteName(column)} = ANY($1)`, [values], limit);
  }

  async sameAs({ table, raw, id }: StoredRow): Promise<StoredRow | undefined> {
    const key = table.key.flatMap((column) => (raw[column] === null ? [] : [[column, raw[column] as Term]]));
    return (await this.having(table, Object.fromEntries(key), 1)).find((row) => row.id === id);
  }

  async #read(table: TableInfo, where: string, params: Term[], limit: number): Promise<StoredRow[]> {
    const { schema, key, references } = table;
    // A column that the app does not read may be of a type that its driver cannot.
    const wanted = schema
      ? [...schema.fields, ...references].map(({ column }) => column)
      : table.columns.map(({ name }) => name);
    const columns = [...new Set([...key, ...wanted])].map((column) => quoteName(column)).join(', ');
    const sql = `SELECT ctid, ${columns} FROM ${quoteName(table.prefix, table.name)} WHERE ${where} LIMIT ${limit}`;
    const query = { connection: this.connection, sql, params, savepoint: true, schema: schema?.name };
    const { rows, loaded } = await this.probe.ask('query', query);
    return rows.map(({ ctid, ...given }, index) => {
      const raw = withUuids(table, given);
      const id = [table.name, ...key.map((column) => termText(raw[column]) ?? '')].join(' ');
      const row = { id, table, raw, loaded: loaded[index] };
      this.#rows.set(placeKey(table, ctid), row);
      return row;
    });
  }
}

function placeKey({ prefix, name }: TableInfo, place: Term | undefined): string {
  return JSON.stringify([prefix, name, place]);
}

function withUuids({ columns }: TableInfo, raw: Values): Values {
  const uuids = columns.filter(({ name, type }) => type === 'uuid' && name in raw);
  return { ...raw, ...Object.fromEntries(uuids.map(({ name }) => [name, asUuid(raw[name] ?? null)])) };
}

/** The driver takes and gives a UUID as its bytes. */
export function asUuid(term: Term): Term {
  const bytes = isKind(term, 'bytes')
    ? Buffer.from(term.text, 'base64')
    : Buffer.from(typeof term === 'string' ? term : '');
  if (bytes.length !== UUID_BYTES) return term;
  return { $: 'uuid', text: bytes.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') };
}
