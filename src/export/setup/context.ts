import type { Cell, DataRow, FlowData } from '../../flow/data/data';
import type { Rows } from '../../flow/data/rows';
import type { Step } from '../../flow/step';
import * as ex from '../builders/elixir';
import { remote } from './names';
import type { Callable, Plan } from './plan';
import type { Writer } from './values';

/** What the parts of one test's setup and checks share. */
export interface Context extends Writer {
  data: FlowData;
  steps: Step[];
  rows: Rows;
  plan: Plan;
  /** The row's variable. Asking for it is what makes the test bind it. */
  variable(row: DataRow): string;
  /** Whether anything asks for the row's variable. */
  isBound(row: DataRow): boolean;
}

export function repoCall(context: Context, name: string, args: ex.Expr[], keywords?: ex.Keywords): ex.Call {
  return remote(context.module(context.data.repo ?? 'Repo'), name, args, keywords);
}

export function projectCall(
  { plan }: Context,
  { module, name }: Callable,
  args: ex.Expr[],
  keywords?: ex.Keywords,
): ex.Call {
  return (plan.imported.includes(module) ? ex.call : ex.importing(module))(name, args, keywords);
}

/** `book.id`. */
export function cellCode(context: Context, { row, column }: Cell): ex.Expr {
  const found = context.rows.get(row);
  return ex.raw(found ? `${context.variable(found)}.${column}` : 'nil');
}

/** The row as the database has it now, or nil. With `bang`, it raises in place of that. */
export function reloaded(context: Context, row: DataRow, bang: boolean): ex.Call {
  const { key, schema = '' } = context.rows.tableOf(row);
  const mark = bang ? '!' : '';
  if (key.length === 1) return repoCall(context, `reload${mark}`, [ex.raw(context.variable(row))]);
  const keys = key.map((column) => [column, cellCode(context, { row: row.id, column })]);
  return repoCall(context, `get_by${mark}`, [context.module(schema)], Object.fromEntries(keys));
}

/** `call.field`. The call must fit on one line. */
export function fieldOf(call: ex.Call, field: string): ex.Expr {
  return { ...ex.raw(`${ex.oneLine(call)?.text}.${field}`), uses: call.uses, inner: [call] } as ex.Expr;
}
