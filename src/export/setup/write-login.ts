import type { Cell, FlowData, Login } from '../../flow/data/data';
import * as ex from '../builders/elixir';
import { cellCode, type Context, projectCall } from './context';
import type { Plan } from './plan';
import { writeTerm } from './values';

/** The rows that logging in takes. */
export function cellsOfLogins({ logins }: FlowData, { login }: Plan): Cell[] {
  return logins.flatMap(({ user, holds }) => [
    { row: user, column: '' },
    ...(login.kind === 'session' ? Object.values(holds).flatMap((held) => ('cell' in held ? held.cell : [])) : []),
  ]);
}

/** The stage that logs a conn in. A `setup` callback has done that already. */
export function loginStage(context: Context, { user, holds }: Login): ex.Call | undefined {
  const { login } = context.plan;
  const row = context.rows.get(user);
  if (login.kind === 'callback' || !row) return undefined;
  if (login.kind === 'helper') return projectCall(context, login, [ex.raw(context.variable(row))]);
  const entries = Object.entries(holds).map(([key, held]): [ex.Expr, ex.Expr] => [
    ex.string(key),
    'cell' in held ? cellCode(context, held.cell) : writeTerm(held.value, context),
  ]);
  return ex.call('Plug.Test.init_test_session', [ex.map(entries)]);
}
