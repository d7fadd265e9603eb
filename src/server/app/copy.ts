import { randomBytes } from 'node:crypto';
import { messageOf, UserError } from '../../common/user-error';
import type { Term, Values } from '../../flow/data/term';
import type { Probe, RepoInfo } from '../ops';
import { quoteName } from '../sql/quote';

/** A database is dropped only if it has both such a name and this comment. */
const COPY_NAME = /^plume_copy_[0-9a-f]{16}$/;
const COMMENT = 'A copy that Plume made. Plume drops it when it is no longer in use.';

export interface Copy {
  name: string;
  drop(): Promise<void>;
}

type Run = (sql: string, params?: Term[]) => Promise<Values[]>;

/**
 * Copies the repo's database on its own server. The connection that makes a copy bears its name for as long as the
 * probe lives, so a copy with no such connection was left by a crash.
 */
export async function copyDatabase(probe: Probe, repo: RepoInfo): Promise<Copy> {
  const name = `plume_copy_${randomBytes(8).toString('hex')}`;
  await probe.ask('connect', { connection: name, repo: repo.name, database: null, label: name });
  const run: Run = async (sql, params) => (await probe.ask('query', { connection: name, sql, params })).rows;
  await dropLeftCopies(run);

  const create = async (template: string): Promise<void> => {
    await run(`CREATE DATABASE ${quoteName(name)} TEMPLATE ${quoteName(template)}`);
    await run(`COMMENT ON DATABASE ${quoteName(name)} IS '${COMMENT}'`);
  };
  const source = repo.database ?? '';
  const others = await run('SELECT pid FROM pg_stat_activity WHERE datname = $1 AND usename IS NOT NULL', [source]);
  try {
    // PostgreSQL refuses a template that is in use.
    const isCloned = others.length === 0 && (await create(source).then(() => true, unlessInUse));
    if (!isCloned) await create('template0').then(() => dumpInto(name, repo));
  } catch (error) {
    await drop(run, name).catch(() => undefined);
    throw error instanceof DumpError ? error : new UserError(whyNotCopied(repo, messageOf(error)));
  }
  return { name, drop: () => drop(run, name) };
}

async function dropLeftCopies(run: Run): Promise<void> {
  const left = await run(
    `SELECT datname::text FROM pg_database WHERE shobj_description(oid, 'pg_database') = $1
     AND datname NOT IN (SELECT application_name FROM pg_stat_activity WHERE application_name IS NOT NULL)`,
    [COMMENT],
  );
  const names = left.map(({ datname }) => String(datname)).filter((name) => COPY_NAME.test(name));
  // One may belong to another role.
  for (const name of names) await drop(run, name).catch(() => undefined);
}

async function drop(run: Run, name: string): Promise<void> {
  await run(`DROP DATABASE IF EXISTS ${quoteName(name)} WITH (FORCE)`);
}

function unlessInUse(error: unknown): false {
  if (/object_in_use|insufficient_privilege/.test(messageOf(error))) return false;
  throw error;
}

function whyNotCopied({ database, username }: RepoInfo, reason: string): string {
  const way = /insufficient_privilege/.test(reason) ? ` Give the role ${username} the CREATEDB right.` : '';
  return `Plume could not copy the database ${database}: ${reason}${way}`;
}

class DumpError extends UserError {}

async function dumpInto(copy: string, { database, host, port, username, password }: RepoInfo): Promise<void> {
  const { execa } = await import('execa');
  const settings = { PGHOST: host ?? 'localhost', PGPORT: port, PGUSER: username, PGPASSWORD: password };
  const env = Object.fromEntries(Object.entries(settings).flatMap(([key, value]) => (value ? [[key, value]] : [])));
  const from = { env: { ...env, PGDATABASE: database ?? '' }, buffer: { stdout: false } };
  try {
    await execa('pg_dump', ['--no-owner', '--no-privileges', '--no-subscriptions', '--no-password'], from).pipe(
      'psql',
      ['--no-psqlrc', '--quiet', '--no-password', '--set', 'ON_ERROR_STOP=1'],
      { env: { ...env, PGDATABASE: copy } },
    );
  } catch (error) {
    const { code, stderr } = error as { code?: string; stderr?: string };
    const reason = code === 'ENOENT' ? 'they are not installed' : `they failed: ${stderr || messageOf(error)}`;
    throw new DumpError(
      `Something else is connected to ${database}, so Plume copies it with pg_dump and psql, but ${reason}\n` +
        "Install PostgreSQL's client programs in the server's version, or stop the app and close psql for a moment.",
    );
  }
}
