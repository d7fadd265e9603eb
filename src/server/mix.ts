import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { sleep } from '../common/async';
import { UserError } from '../common/user-error';
import { awaitProbe, type Link } from './link';

const KEPT_CHARACTERS = 6000;
const EXIT_MS = 5000;

export interface MixOptions {
  folder: string;
  env: 'dev' | 'test';
  /** Gets all that Mix and the app print. */
  log?: (text: string) => void;
  signal?: AbortSignal;
}

export interface Mix {
  probe: Link;
  /** Resolves when the VM has ended, for whatever reason. */
  ended: Promise<void>;
  stop(): Promise<void>;
}

/** Runs the project's own `mix` with the probe loaded, and the app compiled but not yet started. */
export async function startMix({ folder, env, log, signal }: MixOptions): Promise<Mix> {
  const { execa } = await import('execa');
  const doorway = await awaitProbe();
  const child = execa('mix', ['run', '--no-start', bootScript()], {
    cwd: folder,
    env: { MIX_ENV: env, PLUME_LINK: doorway.address },
    stdin: 'ignore',
    buffer: false,
    reject: false,
    // Ctrl+C must reach Plume alone, which still needs the app to finish a recording.
    detached: process.platform !== 'win32',
  });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      printed = (printed + text).slice(-KEPT_CHARACTERS);
      log?.(text);
    });
  }
  // A watcher that outlives the VM would keep the pipes open.
  const ended = new Promise<void>((resolve) => {
    child.once('exit', () => resolve());
    void child.then(() => resolve());
  });
  const kill = (): void => void child.kill('SIGKILL');
  signal?.addEventListener('abort', kill);

  const probe = await Promise.race([doorway.connected, ended]);
  signal?.removeEventListener('abort', kill);
  if (!probe) {
    doorway.close();
    const { code } = await child;
    signal?.throwIfAborted();
    throw new UserError(whyNotStarted(code, stripVTControlCharacters(printed), { folder, env, log }));
  }
  const stop = async (): Promise<void> => {
    probe.close();
    const timer = setTimeout(kill, EXIT_MS);
    await ended;
    clearTimeout(timer);
    await Promise.race([child, sleep(100)]);
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
  };
  return { probe, ended, stop };
}

export function whyNotStarted(code: string | undefined, printed: string, { folder, env, log }: MixOptions): string {
  if (code === 'ENOENT')
    return 'Plume cannot find mix. Install Elixir 1.14 or later, or run Plume from a shell in which mix works.';
  const command = `${env === 'dev' ? '' : `MIX_ENV=${env} `}mix compile`;
  const output = log ? '' : `\n\n${printed.trim()}`;
  if (/mix deps\.get|Could not find (an SCM|Hex)/.test(printed))
    return `The project lacks some of its dependencies. Run "mix deps.get" in ${folder}.`;
  if (/Compilation (error|failed)|\(\w*(Compile|Syntax|TokenMissing|MismatchedDelimiter)Error\)/.test(printed))
    return `The project does not compile. Mend what "${command}" reports, and try again.${output}`;
  return `Mix ended before the app could start. See whether "${command}" works in ${folder}.${output}`;
}

/** The probe's source ships as it is, so the built command finds it under `src/`. */
function bootScript(): string {
  const places = ['./probe/boot.exs', '../src/server/probe/boot.exs'];
  const found = places.map((place) => fileURLToPath(new URL(place, import.meta.url))).find(existsSync);
  if (!found) throw new UserError('This copy of Plume lacks src/server/probe. Install it again.');
  return found;
}
