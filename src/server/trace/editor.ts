import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { UserError } from '../../common/user-error';

/** How long an editor has to fail before it is taken to have opened. */
const LAUNCH_MS = 700;
const URL_OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** The name may come from a page's HTML, so nothing outside the project is found, by a link or otherwise. */
export async function findInProject(folder: string, file: string): Promise<string> {
  const root = await realpath(folder);
  // In an umbrella, a file is named from its own application's folder.
  const apps = await readdir(path.join(root, 'apps')).catch(() => []);
  for (const base of [root, ...apps.map((app) => path.join(root, 'apps', app))]) {
    const found = await realpath(path.resolve(base, file)).catch(() => undefined);
    if (found?.startsWith(root + path.sep) && (await stat(found)).isFile()) return found;
  }
  throw new UserError(`${file} is not a file of the project in ${folder}.`);
}

/** Uses `PLUG_EDITOR` as Phoenix's error page does, and otherwise the editor that is running or configured. */
export async function openInEditor(file: string, line: number): Promise<void> {
  const template = process.env.PLUG_EDITOR;
  if (template) return openUrl(editorUrl(template, file, line));
  const { default: launch } = await import('launch-editor');
  await new Promise<void>((resolve, reject) => {
    setTimeout(resolve, LAUNCH_MS);
    launch(`${file}:${line}`, undefined, (_file, reason) => {
      const advice = 'Set LAUNCH_EDITOR to its command, or PLUG_EDITOR to its URL, and start plume again.';
      reject(new UserError(`Plume could not open your editor${reason ? ` (${reason})` : ''}. ${advice}`));
    });
  });
}

export function editorUrl(template: string, file: string, line: number): string {
  const encoded = file.split(path.sep).map(encodeURIComponent).join('/');
  return template.replaceAll('__FILE__', encoded).replaceAll('__LINE__', String(line));
}

async function openUrl(url: string): Promise<void> {
  const { execa } = await import('execa');
  const [command = 'xdg-open', ...args] = URL_OPENERS[process.platform] ?? [];
  await execa(command, [...args, url], { stdio: 'ignore' }).catch(() => {
    throw new UserError(`${command} could not open ${url}. Check PLUG_EDITOR.`);
  });
}
