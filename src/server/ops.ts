// What the probe can be asked. `probe/commands.ex` answers each of these.

import type { Term, Values } from '../flow/data/term';

export interface RepoInfo {
  name: string;
  adapter: string;
  /** It is one of the app's `ecto_repos`. */
  migrates: boolean;
  database: string | null;
  /** A name, an address or the folder of a socket. */
  host: string | null;
  port: string | null;
  username: string | null;
  password: string | null;
}

export interface EndpointInfo {
  name: string;
  scheme: 'http' | 'https';
  host: string | null;
  port: string | null;
}

/** Another address for an endpoint. One that runs aside of another has no asset watchers. */
export interface Move {
  host: string;
  port: number;
  isAside: boolean;
}

export interface SchemaInfo {
  name: string;
  /** It is the project's, not a library's. */
  isOwn: boolean;
  table: string;
  prefix: string | null;
  fields: { name: string; column: string; default: Term; isRedacted: boolean; isGenerated: boolean }[];
  parents: { association: string; field: string; table: string; column: string }[];
  joins: { association: string; table: string; ownColumn: string; otherColumn: string }[];
}

export interface SupportFunction {
  module: string;
  name: string;
  params: { name: string; isOptional: boolean }[];
}

export interface Support {
  functions: SupportFunction[];
  /** The modules that the case template imports. */
  imported: string[];
  /** Functions of one argument in the project's scope modules. */
  scopes: { module: string; name: string }[];
}

export type Fault =
  | { kind: 'mute_event' | 'mute_action' | 'mute_patch'; module: string | null; name: string }
  | { kind: 'lose_write' | 'spread_write' | 'drop_order' | 'reverse_order'; table: string }
  | { kind: 'ignore_field'; table: string; field: string }
  | { kind: 'drop_condition'; table: string; fields: string[] }
  | { kind: 'lose_email' };

export interface TestRun {
  /** How many tests ran. */
  total: number;
  /** `lines` are those of the test's own module on the stack, innermost first. */
  failures: { message: string; lines: number[] }[];
  warnings: string[];
  /** The fault changed something. */
  struck: boolean;
  reported: Term[];
}

export type RowToInsert = { schema: string; values: Values; key?: Values } | { sql: string; params: Term[] };

export interface Query {
  connection: string;
  sql: string;
  params?: Term[];
  /** Inside a transaction, this keeps a failure from ending it. */
  savepoint?: boolean;
  schema?: string;
}

export interface Ops {
  describe(args: null): { repos: RepoInfo[]; endpoints: EndpointInfo[] };
  use_database(args: { repo: string; database: string }): string;
  pending_migrations(args: { repo: string }): string[];
  start(args: { endpoint: string; move?: Move }): void;
  storage_status(args: { repo: string }): { status: 'up' | 'down' | 'unreachable'; reason?: string };
  /** Without a database, it connects to the server's maintenance one. */
  connect(args: { connection: string; repo: string; database: string | null; label: string }): void;
  disconnect(args: { connection: string }): void;
  /** An entry of `loaded` is null where the schema cannot load the row. */
  query(args: Query): { rows: Values[]; loaded: (Values | null)[] };
  insert(args: { repo: string; rows: RowToInsert[] }): void;
  schemas(args: null): SchemaInfo[];
  observe(args: null): void;
  /** For the DevTools panel. `server/trace/` has the types. */
  trace(args: Record<string, unknown>): unknown;
  flush(args: null): void;
  cookies(args: { endpoint: string; session: Term }): { name: string; value: string }[];
  hash_password(args: { library: string; password: string }): string | null;
  start_tests(args: null): void;
  support(args: { case: string }): Support;
  format(args: { source: string; file: string }): string;
  test(args: { source: string; file: string; fault?: Fault }): TestRun;
}

/** An event has the key `event`, which names its kind. */
export type ProbeEvent = { event: string } & Record<string, unknown>;

export interface Probe {
  ask<Op extends keyof Ops>(op: Op, args: Parameters<Ops[Op]>[0]): Promise<ReturnType<Ops[Op]>>;
  /** Gives a function that ends the listening. */
  listen(listener: (event: ProbeEvent) => void): () => void;
}
