import { z } from 'zod';
import { fieldName, moduleName, termSchema, valuesSchema } from './term';

/** The most rows that a flow holds, and the most that one statement adds beyond those that it skipped. */
export const MAX_ROWS = 1000;
export const MAX_ROWS_PER_STATEMENT = 200;

const text = z.string();
const flag = z.literal(true).optional();
/** The step that caused it. What belongs to a step that is gone or disabled is ignored. */
const stepId = text;

const columnSchema = z.object({
  /** The database refuses a row without it. */
  required: flag,
  /** Ecto or the database fills it in: a key, or a timestamp. */
  generated: flag,
  unique: flag,
  /** What a new struct holds, where that is not nil. */
  default: termSchema.optional(),
  parent: z.object({ table: text, column: fieldName, association: fieldName.optional() }).optional(),
  /** One of the flow's statements picked or ordered rows by it, or compared it with the present time. */
  searched: flag,
  ordered: flag,
  timed: flag,
});

const tableSchema = z.object({
  name: text.min(1),
  /** Absent for a table that has no Ecto schema. Its columns then go by their own names, not by fields. */
  schema: moduleName.optional(),
  key: z.array(fieldName),
  columns: z.record(fieldName, columnSchema),
  /** A join table: the parent under `own` reaches the one under `other` through this association. */
  join: z.object({ association: fieldName, own: fieldName, other: fieldName }).optional(),
});

const rowSchema = z.object({
  id: text,
  table: text,
  /** The row as it was when recording began. Absent when the flow made it. */
  before: valuesSchema.optional(),
  /** What the flow wrote to it, and its key. */
  after: valuesSchema.optional(),
  deleted: flag,
  /** The last step that wrote it. */
  stepId: stepId.optional(),
  /** The flow's own write was refused because of this row. */
  conflicts: flag,
});

const cellSchema = z.object({ row: text, column: fieldName });

const loginSchema = z.object({
  /** As on the steps. Absent for the first user. */
  session: text.optional(),
  user: text,
  /** What the session held, by key: a value of a row, or a plain setting. Empty if Plume could not tell. */
  holds: z.record(text, z.union([z.object({ cell: cellSchema }), z.object({ value: termSchema })])),
});

const filterSchema = z.object({
  stepId,
  table: text,
  /**
   * `condition`: the step narrowed a list, and `rows` are left out by it. `order`: it sorted one anew, and `listing`:
   * it showed one in its usual order; `rows` come first. `page`: it skipped `rows`, bar the last.
   */
  kind: z.enum(['condition', 'order', 'listing', 'page']),
  columns: z.array(fieldName),
  rows: z.array(text),
});

export const dataSchema = z.object({
  recordedAt: z.iso.datetime(),
  /** Absent when the app has no PostgreSQL database. */
  repo: moduleName.optional(),
  /** Parents come before their children, in an order that is the same for every flow of the app. */
  tables: z.array(tableSchema),
  rows: z.array(rowSchema).max(MAX_ROWS),
  logins: z.array(loginSchema),
  /** A stored hash that is of one of the flow's secrets. */
  passwords: z.array(cellSchema.extend({ secret: text.regex(/^[a-z][a-z0-9_]*$/) })),
  /** Values that a step's statements looked a row up by. */
  lookups: z.array(cellSchema.extend({ stepId })),
  filters: z.array(filterSchema),
  /** The callbacks that answered the steps. `name` is an event's or an action's. */
  handlers: z.array(z.object({ stepId, kind: z.enum(['event', 'patch', 'action']), module: moduleName, name: text })),
  emails: z.array(
    z.object({
      stepId,
      subject: text,
      to: z.array(text),
      /** The step that followed its link, and how the link's path starts. */
      link: z.object({ stepId, prefix: text.startsWith('/') }).optional(),
    }),
  ),
  jobs: z.array(z.object({ stepId, worker: moduleName })),
  /** The rows that a downloaded file names. */
  downloads: z.array(z.object({ stepId, rows: z.array(text) })),
  /** What Plume left out, and why. */
  notes: z.array(text),
});

/** What the server did during a recording. */
export type FlowData = z.infer<typeof dataSchema>;
export type Table = z.infer<typeof tableSchema>;
export type Column = z.infer<typeof columnSchema>;
export type DataRow = z.infer<typeof rowSchema>;
export type Cell = z.infer<typeof cellSchema>;
export type Login = z.infer<typeof loginSchema>;
export type Filter = z.infer<typeof filterSchema>;
export type Email = FlowData['emails'][number];
