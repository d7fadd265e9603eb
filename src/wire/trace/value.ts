// An Elixir value as the probe sends it: a tree of a bounded size, whose large parts are cut.
import { z } from 'zod';
import { clip } from '../../common/units';

/** `left` counts the items or bytes that were cut. While the app runs, it gives them in exchange for `rest`. */
export interface Cut {
  left?: number;
  rest?: number | null;
}

export interface Text extends Cut {
  text: string;
}

export type Item = [key: string, value: Value];

export interface Collection extends Cut {
  /** `list`, `tuple`, `map`, `MapSet`, or a struct such as `%Shop.Product`. */
  type: string;
  items: Item[];
}

/** A bare string is anything else, as `inspect` prints it. */
export type Value = string | Text | Collection;

const cut = { left: z.number().optional(), rest: z.number().nullish() };

export const valueSchema: z.ZodType<Value> = z.lazy(() =>
  z.union([
    z.string(),
    z.object({ text: z.string(), ...cut }),
    z.object({ type: z.string(), items: z.array(z.tuple([z.string(), valueSchema])), ...cut }),
  ]),
);

const BRACKETS = new Map([
  ['list', ['[', ']']],
  ['tuple', ['{', '}']],
  ['map', ['%{', '}']],
  ['MapSet', ['MapSet.new([', '])']],
]);

export function isCollection(value: Value | undefined): value is Collection {
  return typeof value === 'object' && 'items' in value;
}

export function isText(value: Value | undefined): value is Text {
  return typeof value === 'object' && 'text' in value;
}

/** One line of at most `length` characters, much as Elixir would print it. */
export function preview(value: Value, length = 120): string {
  if (typeof value === 'string') return clip(value, length);
  if (isText(value)) return clip(JSON.stringify(value.text.slice(0, length) + (value.left ? '…' : '')), length);
  const [open, close] = BRACKETS.get(value.type) ?? [`${value.type}{`, '}'];
  const parts: string[] = [];
  let room = length;
  for (const [key, item] of value.items) {
    if (room <= 0) break;
    const part = keyPrefix(value, key) + preview(item, room);
    room -= part.length + 2;
    parts.push(part);
  }
  return clip(`${open}${[...parts, ...(value.left ? ['…'] : [])].join(', ')}${close}`, length);
}

function keyPrefix({ type }: Collection, key: string): string {
  if (type !== 'map' && /^\d+$/.test(key)) return '';
  return /^[a-z_]/i.test(key) ? `${key}: ` : `${key} => `;
}

/** Only the branches in which a key or a value has the text. */
export function narrowed(items: Item[], text: string): Item[] {
  const has = (other: string): boolean => other.toLowerCase().includes(text.toLowerCase());
  return items.flatMap(([key, value]): Item[] => {
    if (has(key)) return [[key, value]];
    if (!isCollection(value)) return has(isText(value) ? value.text : value) ? [[key, value]] : [];
    const inner = narrowed(value.items, text);
    if (inner.length > 0) return [[key, { type: value.type, items: inner }]];
    return value.type.startsWith('%') && has(value.type) ? [[key, value]] : [];
  });
}
