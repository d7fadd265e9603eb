import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { checkSize } from '../../common/file-faults';
import { UserError } from '../../common/user-error';
import { applySave, type ProjectFiles, type SavePlan } from '../../project';
import { writeWhole } from '../files';

const OUTCOMES = {
  new: 'Wrote',
  update: 'Updated',
  other: "Replaced another recording's",
  edited: 'Replaced',
  same: 'Unchanged:',
};

export async function folderFiles(folder: string): Promise<ProjectFiles> {
  const root = await realpath(folder).catch(unlessMissing);
  if (!root || !(await stat(root)).isDirectory()) throw new UserError(`${folder}: There is no such folder.`);
  return {
    async read(file, maxBytes) {
      const found = await stat(path.join(root, file)).catch(unlessMissing);
      if (!found?.isFile()) return undefined;
      checkSize(found.size, maxBytes);
      return readFile(path.join(root, file));
    },
    async list(inner) {
      const entries = await readdir(path.join(root, inner), { withFileTypes: true }).catch(unlessMissing);
      return (entries ?? []).map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
    },
    async write(file, content) {
      const way = path.relative(root, await nearestReal(path.join(root, file)));
      if (way.split(path.sep)[0] === '..' || path.isAbsolute(way)) {
        throw new UserError(`${file} leads out of the project, through a symbolic link. Plume writes only inside it.`);
      }
      await writeWhole(path.join(root, file), content);
    },
  };
}

/** Saves, and says what was written, what the project lacks and how to run the test. */
export async function savePlan(
  folder: ProjectFiles,
  plan: SavePlan,
  { force = false, isQuiet = false }: { force?: boolean; isQuiet?: boolean },
): Promise<void> {
  const edited = force ? [] : plan.files.filter(({ state }) => state === 'edited');
  if (edited.length > 0) {
    const names = edited.map((file) => file.path).join(' and ');
    const advice = `Nothing was written, because someone has edited ${names}. Pass --force to make the changes above.`;
    throw new UserError([...edited.map(({ diff }) => diff), advice].join('\n'));
  }
  await applySave(folder, plan, { force });
  const say = isQuiet ? console.error : console.log;
  for (const file of plan.files) say(`${OUTCOMES[file.state]} ${file.path}`);
  for (const warning of plan.warnings) console.error(warning);
  if (plan.install.length > 0) say(`\nThe project does not have ${plan.lacks} yet.`);
  for (const { file, lines } of plan.install) say([`Add to ${file}:`, ...lines].join('\n    '));
  say(`\nRun it with: ${plan.command}`);
}

/** Where the path, or the deepest part of it that exists, really is. */
async function nearestReal(file: string): Promise<string> {
  return (await realpath(file).catch(unlessMissing)) ?? nearestReal(path.dirname(file));
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code === 'ENOENT' || error.code === 'ENOTDIR') return undefined;
  throw new UserError(error.message);
}
