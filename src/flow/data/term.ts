import { z } from 'zod';

/** An Elixir value as JSON. Text, whole numbers, booleans, nil and lists stand as they are. */
export type Term = null | boolean | number | string | Term[] | Tagged;

type Tagged =
  | { $: keyof typeof SPELLINGS; text: string }
  | { $: 'tuple'; items: Term[] }
  | { $: 'map'; entries: [Term, Term][] }
  | { $: 'struct'; name: string; fields: Values }
  /** A value that is never stored. A hash says which library made it, where that shows. */
  | { $: 'hidden'; as: 'text' | 'bytes' | 'hash' | 'other'; library?: 'bcrypt' | 'argon2' | 'pbkdf2' };

/** A row's or a struct's values, by field. */
export type Values = Record<string, Term>;

const DATE = String.raw`-?\d{4}-\d\d-\d\d`;
const TIME = String.raw`\d\d:\d\d:\d\d(\.\d{1,6})?`;

/** An export prints some of these outside quotes, so each is held to its own characters. */
const SPELLINGS = {
  atom: /^[^]{0,255}$/,
  bytes: /^[A-Za-z0-9+/]*={0,2}$/,
  uuid: /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/,
  integer: /^-?\d+$/,
  float: /^-?\d+\.\d+(e-?\d+)?$/,
  decimal: /^-?(\d+(\.\d+)?|NaN|Infinity)$/,
  date: new RegExp(`^${DATE}$`),
  time: new RegExp(`^${TIME}$`),
  naive: new RegExp(`^${DATE}T${TIME}$`),
  utc: new RegExp(`^${DATE}T${TIME}(Z|[+-]\\d\\d:\\d\\d)$`),
};

export const FIELD_NAME = /^[a-z_][a-zA-Z0-9_]{0,200}[?!]?$/;
export const fieldName = z.string().regex(FIELD_NAME, 'must be the name of a field');
export const moduleName = z
  .string()
  .max(200)
  .regex(/^[A-Z]\w*(\.[A-Z]\w*)*$/, 'must be the name of a module');

const spelled = z
  .object({ $: z.enum(Object.keys(SPELLINGS) as (keyof typeof SPELLINGS)[]), text: z.string() })
  .refine(({ $, text }) => SPELLINGS[$].test(text), 'is not written as a value of that kind');

export const termSchema: z.ZodType<Term> = z.lazy(() =>
  z.union([
    z.string(),
    z.int(),
    z.boolean(),
    z.null(),
    z.array(termSchema),
    spelled,
    z.object({ $: z.literal('tuple'), items: z.array(termSchema) }),
    z.object({ $: z.literal('map'), entries: z.array(z.tuple([termSchema, termSchema])) }),
    z.object({ $: z.literal('struct'), name: moduleName, fields: valuesSchema }),
    z.object({
      $: z.literal('hidden'),
      as: z.enum(['text', 'bytes', 'hash', 'other']),
      library: z.enum(['bcrypt', 'argon2', 'pbkdf2']).optional(),
    }),
  ]),
);

export const valuesSchema: z.ZodType<Values> = z.record(fieldName, termSchema);
