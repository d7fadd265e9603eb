import type { FlowData } from '../../flow/data/data';
import { Rows } from '../../flow/data/rows';
import type { Step } from '../../flow/step';
import type { Database } from '../app/databases';
import type { Probe, ProbeEvent } from '../ops';
import { activitiesIn } from './activities';
import { readCatalog } from './catalog';
import { type Caused, causesOf } from './causes';
import { equalitiesOf, type Executed, executedBy } from './executed';
import { findFilters, listedTable } from './filters';
import { Found } from './found';
import { findLogins, findPasswords, sessionSecrets } from './logins';
import { Moment } from './moment';
import { findParents, findReads, type Search } from './reads';
import { downloadsOf, emailsOf, handlersOf, jobsOf } from './side-effects';
import { describeTables, fieldOf } from './tables';
import { rowOf } from './values';
import { findWrites } from './writes';

/** A recording keeps this many of the probe's events, which is hours of clicking. */
const MAX_EVENTS = 200_000;

export interface Watched {
  probe: Probe;
  database?: Database;
  notes: string[];
}

export interface Capture {
  /** What the server did for these steps. */
  finish(steps: Step[]): Promise<FlowData>;
  cancel(): Promise<void>;
}

type OfDatabase = Pick<
  FlowData,
  'repo' | 'tables' | 'rows' | 'logins' | 'passwords' | 'lookups' | 'filters' | 'downloads' | 'notes'
>;

const NO_DATABASE: OfDatabase = {
  tables: [],
  rows: [],
  logins: [],
  passwords: [],
  lookups: [],
  filters: [],
  downloads: [],
  notes: [],
};

/** Holds the database as it is now, and listens to the app until the recording ends. */
export async function startCapture({ probe, database, notes }: Watched, startedAt = new Date()): Promise<Capture> {
  const before = database && (await Moment.hold(probe, database, 'before'));
  const events: ProbeEvent[] = [];
  let isCut = false;
  const stopListening = probe.listen((event) => {
    isCut ||= event.event === 'dropped' || events.length >= MAX_EVENTS;
    if ('activity' in event && events.length < MAX_EVENTS) events.push(event);
  });
  const cancel = async (): Promise<void> => {
    stopListening();
    await before?.release();
  };
  const finish = async (steps: Step[]): Promise<FlowData> => {
    await probe.ask('flush', null);
    const causes = causesOf(activitiesIn(events), steps);
    const held = database && before ? await readDatabase(probe, database, before, causes, startedAt) : NO_DATABASE;
    const cut = isCut ? ['The app did more than Plume could follow, so the flow may lack some rows.'] : [];
    return {
      recordedAt: startedAt.toISOString(),
      ...held,
      handlers: handlersOf(causes),
      emails: emailsOf(causes, steps),
      jobs: jobsOf(causes),
      notes: [...notes, ...held.notes, ...cut],
    };
  };
  return { finish: (steps) => finish(steps).finally(cancel), cancel };
}

async function readDatabase(
  probe: Probe,
  database: Database,
  before: Moment,
  causes: Caused[],
  startedAt: Date,
): Promise<OfDatabase> {
  const now = await Moment.hold(probe, database, 'now');
  try {
    const catalog = await readCatalog(probe, now.connection);
    const search: Search = { catalog, before, now, found: new Found() };
    const executed = await executedBy(causes, database.repos);
    await findWrites(search, executed);
    const filters = await findFilters(search, executed);
    await findReads(search, executed);
    await findParents(search);

    const found = [...search.found.rows.values()];
    const secrets = sessionSecrets(causes);
    const tables = describeTables(catalog, new Set(found.map(({ stored }) => stored.table)), executed, startedAt);
    const rows = new Rows({ tables, rows: found.map((row) => rowOf(row, secrets)) });
    const evidence = { ...search, causes, executed, rows, secrets };
    return {
      repo: database.repos[0],
      tables,
      rows: rows.inOrder(),
      logins: findLogins(evidence),
      passwords: findPasswords(evidence),
      lookups: lookupsOf(search, executed),
      filters,
      downloads: downloadsOf(causes, rows, (cause) =>
        listedTable(
          search,
          executed.filter((each) => each.cause === cause),
        ),
      ),
      notes: [...search.found.notes],
    };
  } finally {
    await now.release();
  }
}

/** The rows that each step asked for by a key or a unique value. One asked for through a foreign key is the parent. */
function lookupsOf({ catalog, found }: Search, executed: Executed[]): FlowData['lookups'] {
  const lookups = executed.flatMap((statement) =>
    equalitiesOf(statement, catalog).flatMap(({ table, column, value }) => {
      const reference = table.references.find((each) => each.column === column);
      const [owner, key] = reference ? [reference.parent, reference.parentColumn] : [table, column];
      const row = owner.uniques.some((unique) => unique.includes(key)) ? found.withValue(owner, key, value) : undefined;
      const field = fieldOf(owner, key);
      return row && field ? [{ stepId: statement.cause.step.id, row: row.stored.id, column: field }] : [];
    }),
  );
  return [...new Map(lookups.map((lookup) => [JSON.stringify(lookup), lookup])).values()];
}
