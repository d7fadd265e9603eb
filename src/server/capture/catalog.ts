import { z } from 'zod';
import type { Probe, SchemaInfo } from '../ops';
import type { TableRef } from '../sql/statement';

/** What libraries keep for themselves. A test gets these from its migrations, or not at all. */
const BOOKKEEPING = /^(schema_migrations|oban_\w+)$/;

const NAMES = (numbers: string, table: string): string =>
  `ARRAY(SELECT attname::text FROM unnest(${numbers}) WITH ORDINALITY AS k(number, place)
   JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY place)`;

const TABLES_SQL = `SELECT json_build_object(
  'oid', c.oid::bigint, 'prefix', n.nspname, 'name', c.relname, 'isVisible', pg_table_is_visible(c.oid),
  'columns', ARRAY(SELECT json_build_object('name', attname, 'type', atttypid::regtype, 'isNullable', NOT attnotnull,
      'hasDefault', atthasdef OR attidentity <> '', 'isComputed', attgenerated <> '')
    FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum),
  'foreignKeys', ARRAY(SELECT json_build_object('columns', ${NAMES('conkey', 'conrelid')},
      'parent', confrelid::bigint, 'parentColumns', ${NAMES('confkey', 'confrelid')})
    FROM pg_constraint WHERE conrelid = c.oid AND contype = 'f' ORDER BY cardinality(conkey), conname),
  'uniques', ARRAY(SELECT json_build_object('isKey', indisprimary, 'columns', ${NAMES('indkey::int2[]', 'indrelid')},
      'expression', pg_get_expr(indexprs, indrelid))
    FROM pg_index WHERE indrelid = c.oid AND indisunique ORDER BY indexrelid)
  )::text AS json FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p') AND NOT c.relispartition AND n.nspname !~ '^(pg_|information_schema$)'
  ORDER BY c.relname, n.nspname`;

const names = z.array(z.string());
const storedSchema = z.object({
  oid: z.int(),
  prefix: z.string(),
  name: z.string(),
  isVisible: z.boolean(),
  columns: z.array(
    z.object({
      name: z.string(),
      type: z.string(),
      isNullable: z.boolean(),
      hasDefault: z.boolean(),
      isComputed: z.boolean(),
    }),
  ),
  foreignKeys: z.array(z.object({ columns: names, parent: z.int(), parentColumns: names })),
  uniques: z.array(z.object({ isKey: z.boolean(), columns: names, expression: z.string().nullable() })),
});

type Stored = z.infer<typeof storedSchema>;

export interface Reference {
  column: string;
  parent: TableInfo;
  parentColumn: string;
}

/** A table as PostgreSQL and Ecto know it. All names here are those of columns, not of fields. */
export interface TableInfo extends Pick<Stored, 'name' | 'prefix' | 'isVisible' | 'columns'> {
  schema?: SchemaInfo;
  /** The primary key, or for a table with none, the columns that best tell its rows apart. */
  key: string[];
  uniques: string[][];
  references: Reference[];
}

export class Catalog {
  /** Parents first. */
  readonly tables: TableInfo[];

  constructor(
    stored: Stored[],
    readonly schemas: SchemaInfo[],
  ) {
    const own = stored.filter(({ name }) => !BOOKKEEPING.test(name));
    const byOid = new Map(own.map((table) => [table.oid, infoOf(table, schemas)]));
    const tables = [...byOid.values()];
    for (const { oid, foreignKeys } of own) {
      const table = byOid.get(oid) as TableInfo;
      table.references = referencesOf(table, foreignKeys, byOid);
    }
    this.tables = parentsFirst(tables);
  }

  find({ name, prefix }: Pick<TableRef, 'name' | 'prefix'>): TableInfo | undefined {
    return this.tables.find((table) => table.name === name && (prefix ? table.prefix === prefix : table.isVisible));
  }
}

export function isBookkeeping({ name, prefix }: TableRef): boolean {
  return BOOKKEEPING.test(name) || /^pg_|^information_schema$/.test(prefix ?? name);
}

export async function readCatalog(probe: Probe, connection: string): Promise<Catalog> {
  const { rows } = await probe.ask('query', { connection, sql: TABLES_SQL });
  const stored = rows.map(({ json }) => storedSchema.parse(JSON.parse(String(json))));
  return new Catalog(stored, await probe.ask('schemas', null));
}

function infoOf(stored: Stored, schemas: SchemaInfo[]): TableInfo {
  const { name, prefix, isVisible, columns, foreignKeys, uniques } = stored;
  const all = columns.map((column) => column.name);
  const linking = foreignKeys.flatMap((key) => key.columns);
  const inExpression = (expression: string | null): string[] =>
    all.filter((column) => expression?.split(/\W+/).includes(column));
  return {
    name,
    prefix,
    isVisible,
    columns,
    schema: schemaFor(stored, schemas),
    key: uniques.find(({ isKey }) => isKey)?.columns ?? (linking.length > 1 ? [...new Set(linking)] : all),
    uniques: uniques.map((unique) => [...unique.columns, ...inExpression(unique.expression)]),
    references: [],
  };
}

/** Of several schemas on one table, the project's own that knows the most columns. */
function schemaFor({ name, prefix, isVisible, columns }: Stored, schemas: SchemaInfo[]): SchemaInfo | undefined {
  const fitting = schemas.filter(
    (schema) =>
      schema.table === name &&
      (schema.prefix ? schema.prefix === prefix : isVisible) &&
      schema.fields.every((field) => columns.some((column) => column.name === field.column)),
  );
  const rank = ({ isOwn, fields }: SchemaInfo): number => fields.length + (isOwn ? 1e4 : 0);
  return fitting.sort((one, other) => rank(other) - rank(one) || one.name.localeCompare(other.name))[0];
}

/** From the database's foreign keys, since a schema need not declare them, and then from `belongs_to`. */
function referencesOf(table: TableInfo, keys: Stored['foreignKeys'], byOid: Map<number, TableInfo>): Reference[] {
  const constrained = keys.flatMap(({ columns, parent, parentColumns }) =>
    columns.map((column, index) => ({ column, parent: byOid.get(parent), parentColumn: parentColumns[index] })),
  );
  const declared = (table.schema?.parents ?? []).map(({ field, table: name, column }) => ({
    column: table.schema?.fields.find((each) => each.name === field)?.column,
    parent: [...byOid.values()].find((other) => other.name === name),
    parentColumn: column,
  }));
  const whole = [...constrained, ...declared].filter((each): each is Reference => Object.values(each).every(Boolean));
  return whole.filter(({ column }, index) => whole.findIndex((other) => other.column === column) === index);
}

function parentsFirst(tables: TableInfo[]): TableInfo[] {
  const entered = new Set<TableInfo>();
  const ordered: TableInfo[] = [];
  const enter = (table: TableInfo): void => {
    if (entered.has(table)) return;
    entered.add(table);
    table.references.forEach(({ parent }) => enter(parent));
    ordered.push(table);
  };
  tables.forEach(enter);
  return ordered;
}
