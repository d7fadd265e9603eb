import type { DataRow } from '../../flow/data/data';
import type { Rows } from '../../flow/data/rows';
import { termText } from '../../flow/data/terms';
import * as ex from '../builders/elixir';
import { numbered, underscore } from '../names';

const MAX_WORDS = 3;
const RESERVED =
  'after and catch conn context do else end false fn in nil not or rescue scope session test true view when';
/** An alias of one of these names would hide a module that tests use. */
const IN_USE =
  'Application Argon2 Assertions Bcrypt Date DateTime Decimal Ecto Element Enum File Floki Form Hound LazyHTML Link List Map NaiveDateTime Oban Pbkdf2 Phoenix PhoenixTest Plug Query Regex Session Stream String System Task Time URI Wallaby';

/** Gives each row a variable: the name of its kind, or where a test uses several, one from the row's own name. */
export function variablesFor(rows: Rows, used: DataRow[], taken: Iterable<string>): Map<DataRow, string> {
  const names = new Set([...RESERVED.split(' '), ...taken]);
  return new Map(
    used.map((row) => {
      const { schema, name } = rows.tableOf(row);
      const kind = wordsOf(underscore(schema?.split('.').at(-1) ?? name)) || 'row';
      const cell = used.some((other) => other !== row && other.table === row.table) ? rows.labelOf(row) : undefined;
      const label = wordsOf(termText(cell && rows.valueAt(cell))?.replace(/@.*/s, '') ?? '');
      const own = cell?.row === row.id ? label : label && `${label}_${kind}`;
      const base =
        [own, kind].find((each) => each && !names.has(each)) ?? (RESERVED.includes(kind) ? `the_${kind}` : kind);
      let variable = base;
      for (let index = 1; names.has(variable); index++) variable = numbered(base, index);
      names.add(variable);
      return [row, variable];
    }),
  );
}

function wordsOf(text: string): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/[\p{M}'’]/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  return words
    .slice(0, MAX_WORDS)
    .join('_')
    .replace(/^[\d_]+/, '')
    .slice(0, 40);
}

/** Gives a module as a test writes it: by an alias, unless its last name would be mistaken for another's. */
export function aliaser(modules: string[]): (module: string) => ex.Expr {
  const lastOf = (module: string): string => module.split('.').at(-1) ?? module;
  const roots = [...IN_USE.split(' '), ...modules.map((module) => module.split('.')[0])];
  return (module) => {
    const last = lastOf(module);
    const isClear = !roots.includes(last) && modules.find((other) => lastOf(other) === last) === module;
    return isClear ? ex.using(ex.raw(last), ex.directive(`alias ${module}`)) : ex.raw(module);
  };
}

/** `Module.name(args)`, with what the module's name brings along. */
export function remote(module: ex.Expr, name: string, args: ex.Expr[] = [], keywords: ex.Keywords = {}): ex.Call {
  const call = ex.call(`${module.kind === 'text' ? module.text : ''}.${name}`, args, keywords);
  return ex.using(call, ...(module.uses ?? []));
}

/** `%Module{fields}`. */
export function struct(module: ex.Expr, fields: ex.Keywords): ex.Expr {
  const open = `%${module.kind === 'text' ? module.text : ''}{`;
  return ex.using({ ...ex.atomMap(fields), open } as ex.Expr, ...(module.uses ?? []));
}
