import { type Check, defaultChecks } from '../../flow/data/checks';
import type { FlowData, Table } from '../../flow/data/data';
import { isMade, Rows } from '../../flow/data/rows';
import type { Step } from '../../flow/step';

/** A function of the project. These come from the project itself, never from a flow file. */
export interface Callable {
  module: string;
  name: string;
}

/** What a fixture takes before its attributes: a factory's name, a parent's row, or the scope of a parent. */
export type Argument = { atom: string } | { parent: string; scope?: Callable };

/** How the rows of one table come to be. */
export type Maker =
  | { kind: 'insert' }
  /** The test's database holds them already, from its migrations. */
  | { kind: 'existing' }
  | ({
      kind: 'call';
      leading: Argument[];
      /** `none` is for a function that takes no attributes. */
      attributes: 'keywords' | 'map' | 'none';
      /** `author_id: author.id`, or `author: author`. */
      links: 'key' | 'association';
    } & Callable);

/** How a test logs a user in. */
export type LoginWay =
  /** It fills the session as the recording's was. */
  | { kind: 'session' }
  | ({ kind: 'helper' } & Callable)
  /** A `setup` callback makes the user too, and gives the row, and perhaps its scope, under these keys. */
  | { kind: 'callback'; name: string; userKey: string; scopeKey?: string };

/** What a test sets up and checks, of all that its flow holds. */
export interface Plan {
  /** Their parents come along wherever a column needs one. */
  rows: string[];
  /** By table, the columns that matter. Others are left to the maker. */
  columns: Record<string, string[]>;
  /** By table. The default is to insert. */
  makers: Record<string, Maker>;
  login: LoginWay;
  checks: Check[];
  /** The modules that the case template imports. */
  imported: string[];
  /** Paths are written with `~p`. */
  verifiedRoutes: boolean;
  /** Recent dates are written by their distance from today, or as recorded. `long_past` is for trying which suits. */
  dates: 'relative' | 'fixed' | 'long_past';
  /** Rows keep their recorded keys, for an app that holds ids where no foreign key shows them. */
  keepsKeys: boolean;
  /** The setup asserts that each row was stored as asked. For trying a maker, not for a saved test. */
  assertsSetup: boolean;
}

/** All that the flow holds, in a way that needs nothing of the project but its schemas. */
export function wholePlan(data: FlowData, steps: Step[]): Plan {
  const rows = new Rows(data);
  const tokens = sessionTokens(data);
  return {
    rows: rows.all.filter((row) => !isMade(row) && !tokens.includes(row.id)).map(({ id }) => id),
    columns: Object.fromEntries(data.tables.map((table) => [table.name, settableColumns(table)])),
    makers: {},
    login: { kind: 'session' },
    checks: defaultChecks(data, steps),
    imported: [],
    verifiedRoutes: false,
    dates: 'relative',
    keepsKeys: false,
    assertsSetup: false,
  };
}

/** The rows that only make a login work. A login helper makes its own. */
export function sessionTokens(data: FlowData): string[] {
  const rows = new Rows(data);
  return data.logins.flatMap(({ user, holds }) =>
    Object.values(holds).flatMap((held) => {
      const row = 'cell' in held ? rows.get(held.cell.row) : undefined;
      return row && rows.linksOf(row).some(({ parent }) => parent.id === user) ? row.id : [];
    }),
  );
}

function settableColumns({ columns, key }: Table): string[] {
  return Object.entries(columns)
    .filter(([name, { generated, ordered, timed }]) => !generated || (!key.includes(name) && (ordered || timed)))
    .map(([name]) => name);
}
