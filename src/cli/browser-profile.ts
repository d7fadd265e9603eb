import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, mkdir, readFile, readlink, realpath, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { sleep } from '../common/async';

const EXIT_MS = 10_000;
const POLL_MS = 50;

/** A browser that is shutting down still writes to its profile, and keeps another from opening it. */
export async function untilUnlocked(profile: string): Promise<void> {
  const holder = await readlink(path.join(profile, 'SingletonLock')).catch(() => '');
  const pid = Number(/-(\d+)$/.exec(holder)?.[1]);
  const isRunning = (): boolean => {
    try {
      return pid > 0 && process.kill(pid, 0);
    } catch {
      return false;
    }
  };
  for (const deadline = Date.now() + EXIT_MS; isRunning() && Date.now() < deadline;) await sleep(POLL_MS);
}

/** A new profile hides extensions behind a menu. An unpacked extension's id is a hash of its folder's path. */
export async function pinToToolbar(profile: string, extension: string): Promise<void> {
  const file = path.join(profile, 'Default', 'Preferences');
  if (existsSync(file)) return;
  const hash = createHash('sha256')
    .update(await realpath(extension), process.platform === 'win32' ? 'utf16le' : 'utf8')
    .digest('hex');
  const id = [...hash.slice(0, 32)].map((digit) => String.fromCharCode(97 + parseInt(digit, 16))).join('');
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(file, JSON.stringify({ extensions: { pinned_extensions: [id] } }));
}

/** A prompt for a permission cannot be answered headless, so a copy of the extension lists these sites from the start. */
export async function withSites(extension: string, folder: string, sites: URL[]): Promise<string> {
  if (sites.length === 0) return extension;
  const copy = path.join(folder, 'plume-extension');
  await cp(extension, copy, { recursive: true });
  const file = path.join(copy, 'manifest.json');
  const manifest = JSON.parse(await readFile(file, 'utf8')) as { host_permissions: string[] };
  manifest.host_permissions.push(
    ...sites.flatMap(({ hostname }) => ['*', 'ws', 'wss'].map((scheme) => `${scheme}://${hostname}/*`)),
  );
  await writeFile(file, JSON.stringify(manifest));
  return copy;
}
