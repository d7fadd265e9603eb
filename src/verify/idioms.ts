import { Setup } from '../export/setup';
import { makerOf } from '../export/setup/layout';
import type { LoginWay, Maker, Plan } from '../export/setup/plan';
import type { FlowData, Table } from '../flow/data/data';
import type { Support } from '../server/ops';
import { type Planned, withPlan } from './attempt';
import { blame } from './blame';
import type { Lab } from './lab';
import { loginHelpersFor, makersFor, nounOf } from './makers';
import { minimize } from './minimize';

const COLUMN_TRIES = 8;

export interface Conventions extends Support {
  /** The `setup` callback that logs a new user in. */
  loginCallback?: string;
}

/** Writes the setup as the project's own tests do: its fixtures, its login helper and `~p`, wherever a run bears that out. */
export async function adoptIdioms(
  lab: Lab,
  data: FlowData,
  plain: Planned,
  conventions: Conventions,
): Promise<Planned> {
  const checked = withPlan(plain, { assertsSetup: true });
  const works = (attempt: Planned): Promise<boolean> => lab.passes(attempt, plain);
  const helpers = plain.plan.login.kind === 'session' ? loginHelpersFor(data, conventions) : [];
  const verifiedRoutes = conventions.imported.includes('Phoenix.VerifiedRoutes');
  const tables = data.tables.toReversed().filter(({ name }) => makerOf(plain.plan, name).kind === 'insert');
  const makersOf = (table: Table): Maker[] => makersFor(table, data, conventions);
  const withCallback = (attempt: Planned): Planned[] =>
    callbackFor(data, attempt, conventions).map((login) => withPlan(attempt, { login }));

  const likeliest = tables.flatMap((table) =>
    makersOf(table)
      .slice(0, 1)
      .map((maker) => [table.name, maker]),
  );
  const makers = { ...plain.plan.makers, ...Object.fromEntries(likeliest) };
  const hoped = withPlan(checked, { makers, login: helpers[0] ?? plain.plan.login, verifiedRoutes });
  let attempt = await firstThat(works, [...withCallback(hoped), hoped]);
  if (!attempt) {
    attempt =
      (await firstThat(
        works,
        helpers.map((login) => withPlan(checked, { login })),
      )) ?? checked;
    for (const table of tables) attempt = await withMaker(lab, data, attempt, table, makersOf(table), works);
    attempt = (await firstThat(works, withCallback(attempt))) ?? attempt;
    attempt = (await firstThat(works, [withPlan(attempt, { verifiedRoutes })])) ?? attempt;
  }
  // A table with no rows yet has had no trial of its maker.
  const tried = new Set(new Setup(data, attempt.steps, attempt.plan).placed.map(({ row }) => row.table));
  const proven = Object.entries(attempt.plan.makers).filter(([table]) => tried.has(table));
  return withPlan(attempt, { assertsSetup: false, makers: Object.fromEntries(proven) });
}

async function withMaker(
  lab: Lab,
  data: FlowData,
  attempt: Planned,
  table: Table,
  makers: Maker[],
  works: (attempt: Planned) => Promise<boolean>,
): Promise<Planned> {
  if (!new Setup(data, attempt.steps, attempt.plan).placed.some(({ row }) => row.table === table.name)) return attempt;
  const own = attempt.plan.columns[table.name] ?? [];
  // An insert had to set these, so nothing has shown yet whether they matter.
  const required = Object.keys(table.columns).filter((name) => table.columns[name]?.required && !own.includes(name));
  for (const maker of makers) {
    const using = (more: string[]): Planned =>
      withPlan(attempt, {
        makers: { ...attempt.plan.makers, [table.name]: maker },
        columns: { ...attempt.plan.columns, [table.name]: [...own, ...more] },
      });
    if (await works(using([]))) return using([]);
    if (required.length > 0 && (await works(using(required))))
      return using(await minimize(required, (kept) => works(using(kept)), COLUMN_TRIES));
    // Another way to call it cannot mend what fails after the setup.
    if ((await blame(lab, using([]))).kind !== 'setup' && maker.kind === 'call' && required.length === 0) break;
  }
  return attempt;
}

/** A callback suits one user of whom nothing matters. */
function callbackFor(data: FlowData, { steps, plan }: Planned, { loginCallback }: Conventions): LoginWay[] {
  const [login, another] = data.logins;
  const user = new Setup(data, steps, plan).placed.find(({ row }) => row.id === login?.user);
  const table = data.tables.find(({ name }) => name === user?.row.table);
  if (!loginCallback || !table || another || login?.session || user?.maker.kind !== 'call' || user.columns.length > 0)
    return [];
  return [{ kind: 'callback', name: loginCallback, userKey: nounOf(table), scopeKey: scopeKeyOf(plan) }];
}

function scopeKeyOf({ makers }: Plan): string | undefined {
  const takesScope = Object.values(makers).some(
    (maker) => maker.kind === 'call' && maker.leading.some((each) => 'scope' in each && each.scope),
  );
  return takesScope ? 'scope' : undefined;
}

async function firstThat(
  works: (attempt: Planned) => Promise<boolean>,
  attempts: Planned[],
): Promise<Planned | undefined> {
  for (const attempt of attempts) if (await works(attempt)) return attempt;
  return undefined;
}
