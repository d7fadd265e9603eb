import { UserError } from '../../common/user-error';
import type { Probe, RepoInfo } from '../ops';
import { type Copy, copyDatabase } from './copy';

const POSTGRES = 'Ecto.Adapters.Postgres';
const LOCAL_HOST = /^(localhost|127(\.\d+){3}|::1|\/.*)$/;

/** The copy whose rows Plume follows, and the repos that use it. The first is the app's main one. */
export interface Database {
  name: string;
  repos: [string, ...string[]];
}

export interface Databases {
  main?: Database;
  /** What Plume leaves out. */
  notes: string[];
  drop(): Promise<void>;
}

export interface DatabaseOptions {
  folder: string;
  /** The user allows a copy on a server that is not this machine. */
  copyRemote?: boolean;
  onProgress?: (text: string) => void;
}

/** Points each PostgreSQL repo at a copy of its database. Repos that share a database share the copy. */
export async function moveToCopies(probe: Probe, repos: RepoInfo[], options: DatabaseOptions): Promise<Databases> {
  const postgres = repos.filter(({ adapter }) => adapter === POSTGRES);
  postgres.sort((one, other) => Number(other.migrates) - Number(one.migrates));
  const copies = new Map<string, Copy>();
  const drop = async (): Promise<void> => void (await Promise.allSettled([...copies.values()].map((c) => c.drop())));
  try {
    for (const repo of postgres) {
      const copy = copies.get(placeOf(repo)) ?? (await checkAndCopy(probe, repo, options));
      copies.set(placeOf(repo), copy);
      await switchTo(probe, repo, copy);
      if (repo.migrates) await checkMigrations(probe, repo, options);
    }
  } catch (error) {
    await drop();
    throw error;
  }
  const [first] = postgres;
  const sharing = postgres.filter((repo) => first && placeOf(repo) === placeOf(first));
  const name = first && copies.get(placeOf(first))?.name;
  return {
    main: name ? { name, repos: [first.name, ...sharing.slice(1).map((repo) => repo.name)] } : undefined,
    notes: notesOn(repos, sharing),
    drop,
  };
}

function placeOf({ host, port, database }: RepoInfo): string {
  return JSON.stringify([host, port, database]);
}

async function checkAndCopy(probe: Probe, repo: RepoInfo, options: DatabaseOptions): Promise<Copy> {
  const host = repo.host ?? process.env.PGHOST ?? 'localhost';
  if (!LOCAL_HOST.test(host) && !options.copyRemote) {
    throw new UserError(
      `The database of ${repo.name} is on ${host}, not on this machine. Plume runs the app on a copy, which it would make on that server. Pass --copy-remote-database to allow that.`,
    );
  }
  const { status, reason } = await probe.ask('storage_status', { repo: repo.name });
  if (status === 'down')
    throw new UserError(`There is no database ${repo.database}. Run "mix ecto.setup" in ${options.folder}.`);
  if (status === 'unreachable') {
    throw new UserError(
      `Plume cannot reach PostgreSQL at ${host}:${repo.port ?? 5432} (${reason}). Start it, or check the settings of ${repo.name} in config/dev.exs.`,
    );
  }
  options.onProgress?.(`Copying the database ${repo.database}`);
  return copyDatabase(probe, repo);
}

async function switchTo(probe: Probe, repo: RepoInfo, copy: Copy): Promise<void> {
  if ((await probe.ask('use_database', { repo: repo.name, database: copy.name })) === copy.name) return;
  throw new UserError(
    `${repo.name} picks its database in its own init/2, so Plume cannot point it at a copy. Move that setting to config/runtime.exs.`,
  );
}

async function checkMigrations(probe: Probe, repo: RepoInfo, { folder }: DatabaseOptions): Promise<void> {
  const pending = await probe.ask('pending_migrations', { repo: repo.name });
  if (pending.length === 0) return;
  throw new UserError(
    `The database ${repo.database} has pending migrations, starting with ${pending[0]}. Run "mix ecto.migrate" in ${folder}.`,
  );
}

function notesOn(repos: RepoInfo[], followed: RepoInfo[]): string[] {
  if (repos.length === 0) return ['The app has no Ecto repo, so flows hold no rows and no login.'];
  return repos
    .filter((repo) => !followed.includes(repo))
    .map(({ name, adapter }) =>
      adapter === POSTGRES
        ? `${name} runs on a copy too, but flows hold none of its rows.`
        : `${name} uses ${adapter}, and Plume copies only PostgreSQL. What you do changes its real data, and flows hold none of its rows.`,
    );
}
