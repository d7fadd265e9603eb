import * as ex from '../export/builders/elixir';
import type { Cell, FlowData } from '../flow/data/data';
import type { Probe } from '../server/ops';
import { makersFor } from './makers';

const { call, raw } = ex;

/** For an app that hashes passwords in its own way: has one of its fixtures make a user, and reads the hash. */
export async function hashByFixture(
  tests: Probe,
  caseTemplate: string,
  data: FlowData,
  cell: Cell,
  password: string,
): Promise<string | undefined> {
  const table = data.tables.find(({ name }) => name === data.rows.find(({ id }) => id === cell.row)?.table);
  const makers = table ? makersFor(table, data, await tests.ask('support', { case: caseTemplate })) : [];
  for (const maker of makers) {
    if (maker.kind !== 'call') continue;
    const leading = maker.leading.flatMap((argument) => ('atom' in argument ? ex.atom(argument.atom) : []));
    const user = call(`${maker.module}.${maker.name}`, [...leading, ex.atomMap({ password: ex.string(password) })]);
    const report = call('Plume.Runner.report', [call('Map.fetch!', [user, ex.atom(cell.column)])]);
    const body = [ex.bareCall('use', [raw(caseTemplate)]), ex.block('test', [ex.string('hash')], [report])];
    const source = ex.printElixir([ex.block('defmodule', [raw('Plume.PasswordTest')], body)]);
    const [hash] = (await tests.ask('test', { source, file: 'test/password_test.exs' })).reported;
    if (typeof hash === 'string') return hash;
  }
  return undefined;
}
