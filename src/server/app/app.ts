import { once } from 'node:events';
import net from 'node:net';
import { messageOf, UserError } from '../../common/user-error';
import { type MixOptions, startMix } from '../mix';
import type { EndpointInfo, Move, Probe } from '../ops';
import { type Database, type DatabaseOptions, type Databases, moveToCopies } from './databases';

export interface AppOptions extends DatabaseOptions, Omit<MixOptions, 'env'> {
  /** Picks one of several endpoints. */
  webModule: string;
  /** In place of the configured one. */
  port?: number;
  /** Runs it on this host name and a free port, with no asset watchers, so that another can run as usual. */
  asideOn?: string;
  /** Runs once the database is copied, and before the app starts. */
  prepare?: (probe: Probe, database: Database | undefined) => Promise<void>;
}

/** The user's app in its dev environment, on a copy of its database. */
export interface App {
  url: URL;
  endpoint: string;
  probe: Probe;
  database?: Database;
  /** What Plume leaves out. */
  notes: string[];
  ended: Promise<void>;
  stop(): Promise<void>;
}

export async function startApp(options: AppOptions): Promise<App> {
  options.onProgress?.('Compiling the project');
  let isStopping = false;
  // The app complains when its database is dropped under it.
  const log = options.log && ((text: string): void => (isStopping ? undefined : options.log?.(text)));
  const { probe, ended, stop: stopMix } = await startMix({ ...options, log, env: 'dev' });
  let databases: Databases | undefined;
  const stop = async (): Promise<void> => {
    isStopping = true;
    await databases?.drop();
    await stopMix();
  };
  try {
    const { repos, endpoints } = await probe.ask('describe', null);
    const endpoint = chooseEndpoint(endpoints, options.webModule);
    const { url, move } = await placeOf(endpoint, options);
    databases = await moveToCopies(probe, repos, options);
    await options.prepare?.(probe, databases.main);
    options.signal?.throwIfAborted();
    options.onProgress?.('Starting the app');
    await probe.ask('observe', null);
    await probe.ask('start', { endpoint: endpoint.name, move }).catch((error: unknown) => {
      throw new UserError(`The app did not start. See whether "mix phx.server" works.\n${messageOf(error)}`);
    });
    return { url, endpoint: endpoint.name, probe, database: databases.main, notes: databases.notes, ended, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function chooseEndpoint(endpoints: EndpointInfo[], webModule: string): EndpointInfo {
  const serving = endpoints.filter(({ port }) => port !== null);
  const chosen = serving.find(({ name }) => name.startsWith(`${webModule}.`)) ?? serving[0];
  if (chosen) return chosen;
  throw new UserError('The project has no Phoenix endpoint with an http: port in its dev configuration.');
}

async function placeOf(endpoint: EndpointInfo, options: AppOptions): Promise<{ url: URL; move?: Move }> {
  const isAside = options.asideOn !== undefined;
  const host = options.asideOn ?? endpoint.host ?? 'localhost';
  const port = isAside ? await freePort() : (options.port ?? Number(endpoint.port));
  if (await isInUse(port))
    throw new UserError(`Port ${port} is in use, perhaps by your own server. Stop that, or pass --port with another.`);
  const isMoved = isAside || options.port !== undefined;
  return isMoved
    ? { url: new URL(`http://${host}:${port}`), move: { host, port, isAside } }
    : { url: new URL(`${endpoint.scheme}://${host}:${port}`) };
}

export async function isInUse(port: number): Promise<boolean> {
  const server = net.createServer().listen(port, '127.0.0.1');
  return once(server, 'listening').then(
    () => once(server.close(), 'close').then(() => false),
    () => true,
  );
}

async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), 'close');
  return port;
}
