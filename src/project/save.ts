import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { UserError } from '../common/user-error';
import { fileBytes } from '../flow/files';
import type { Flow } from '../flow/flow';
import { parseFlow, serializeFlow } from '../flow/flow-file';
import { MAX_FLOW_BYTES } from '../flow/limits';
import { unmetNeeds } from '../flow/needs';
import { placeFixtures } from '../export/fixtures';
import { flowWarnings } from '../export/warnings';
import { slugOf } from '../export/names';
import { settingsOf } from '../export/settings';
import type { ExportOptions, ExportTarget } from '../export/target';
import { plainLine } from '../export/text';
import { type Export, exportFlows, findTarget, TARGETS } from '../export';
import { findFiles, joinPath, type ProjectFiles, readText } from './files';
import type { Project } from './read-project';
import { isOfAnotherRecording, isUntouched, stamp } from './stamp';

const DIFF_TIMEOUT_MS = 2000;
const encoder = new TextEncoder();

export interface PlannedFile {
  path: string;
  content: Uint8Array;
  /**
   * `other`: Plume wrote it for another recording of the same name.
   * `edited`: someone changed it since Plume wrote it, or Plume never did. Ask before writing.
   */
  state: 'new' | 'same' | 'update' | 'other' | 'edited';
  /** From the file as it is to what Plume would write, as a unified diff. Present when it is `edited`. */
  diff?: string;
}

export interface SavePlan {
  target: ExportTarget;
  export: Export;
  /** The test comes first. Empty when the target refuses a step. */
  files: PlannedFile[];
  /** Runs the test, from the project's root. */
  command: string;
  /** The library that the project lacks, and the lines that add it, by file. */
  lacks?: string;
  install: { file: string; lines: string[] }[];
  warnings: string[];
}

export type SaveOptions = Pick<ExportOptions, 'target' | 'name' | 'sandbox' | 'plans'> & {
  withFlow?: boolean;
  /** Has the last word on the test's source, as the project's formatter does. */
  rewrite?: (code: string, path: string) => Promise<string>;
};

/** Works out what saving would do, and changes nothing. */
export async function planSave(
  files: ProjectFiles,
  project: Project,
  given: Flow[],
  save: SaveOptions = {},
): Promise<SavePlan> {
  const target = targetIn(project, save.target);
  const options = { ...project.options, ...save, target: target.id };
  const root = target.language === 'elixir' ? project.appFolder : '';
  const { flows, existing } = await avoidFixtures(
    files,
    root,
    given.map((flow) => inProject(flow, project)),
  );
  const result = exportFlows(flows, options);
  const path = joinPath(folderFor(target, project), result.fileName);
  const flowFiles = save.withFlow ? flowFilesOf(given, project) : [];
  const paths = [path, ...flowFiles.map((file) => file.path)];
  const present = await Promise.all(paths.map((each) => readText(files, each, MAX_FLOW_BYTES, String)));
  const [earlier] = present;
  const source = (result.refusals.length === 0 && (await save.rewrite?.(result.code, path))) || result.code;
  const code = stamp(source, target.language, { flows, flowFiles: flowFiles.map(({ text }) => text), earlier });
  const fixtures = result.fixtures.map((fixture): PlannedFile => {
    const state = existing.has(fixture.path) ? 'same' : 'new';
    return { path: joinPath(root, fixture.path), content: fileBytes(fixture), state };
  });
  const texts = planTexts([{ path, text: code }, ...flowFiles], present, flows);
  const lacksLibrary = target.library && !(target.library.name in options.versions);
  return {
    target,
    export: { ...result, code: source },
    files: result.refusals.length > 0 ? [] : [...texts, ...fixtures],
    command: commandFor(target, path),
    lacks: lacksLibrary ? target.library?.name : undefined,
    install: (lacksLibrary && target.library?.install(settingsOf(flows, options))) || [],
    warnings: [
      ...(target.language === 'elixir' ? [...missingCallbacks(flows, project), ...missingSetups(flows)] : []),
      ...(target.library?.name === 'phoenix_test' && project.endpointWarning ? [project.endpointWarning] : []),
      ...flowWarnings(flows, target, save.plans),
    ],
  };
}

/** Writes the plan's files. With any that is `edited`, it writes none unless `force` is set. */
export async function applySave(files: ProjectFiles, plan: SavePlan, { force = false } = {}): Promise<void> {
  if (plan.files.length === 0)
    throw new UserError(`Nothing was written, because ${plan.target.id} cannot run every step.`);
  const edited = plan.files.find(({ state }) => state === 'edited');
  if (edited && !force) throw new UserError(`Nothing was written, because ${edited.path} has changes of its own.`);
  // The test comes last, so that it is never there without the files that it needs.
  for (const file of plan.files.toReversed()) if (file.state !== 'same') await files.write(file.path, file.content);
}

/** The paths of the flow files under the project's `test` folder. */
export function listFlowFiles(files: ProjectFiles, project: Project): Promise<string[]> {
  return findFiles(files, joinPath(project.appFolder, 'test'), /\.flow\.json$/);
}

export async function readFlowFile(files: ProjectFiles, path: string): Promise<Flow> {
  const flow = await readText(files, path, MAX_FLOW_BYTES, parseFlow);
  if (!flow) throw new UserError(`${path}: There is no such file.`);
  return flow;
}

/** The target that suits the project's version of the library. One that was asked for must suit it. */
export function targetIn({ options }: Project, id?: string): ExportTarget {
  const target = findTarget(id);
  const version = options.versions[target.library?.name ?? ''];
  const suits = ({ library }: ExportTarget): boolean =>
    library?.name === target.library?.name && (!version || (library?.supports?.(version) ?? true));
  if (suits(target)) return target;
  const other = TARGETS.find(suits);
  if (other && !id) return other;
  const way = other ? `Use the target ${other.id}.` : 'Update the library, or use another target.';
  throw new UserError(`The project has ${target.library?.name} ${version}, which ${target.id} does not suit. ${way}`);
}

/** phx.gen.auth names its helper after the schema, which need not be `User`. */
export function inProject(flow: Flow, { loginHelper, supportFunctions }: Project): Flow {
  const isOtherLogin = (name: string): boolean =>
    name.startsWith('register_and_log_in') && !supportFunctions.includes(name);
  return { ...flow, setup: flow.setup.map((name) => (isOtherLogin(name) ? (loginHelper ?? name) : name)) };
}

function missingCallbacks(flows: Flow[], { supportFunctions }: Project): string[] {
  const missing = new Set(flows.flatMap(({ setup }) => setup).filter((name) => !supportFunctions.includes(name)));
  return [...missing].map((name) => `test/support defines no ${name}/1, which the test names as a setup callback.`);
}

function missingSetups(flows: Flow[]): string[] {
  return flows.flatMap((flow) => {
    const needs = flow.data?.repo ? [] : unmetNeeds(flow).map(({ text }) => text);
    return needs.length > 0
      ? plainLine(`"${flow.name}" will fail until a setup callback provides ${needs.join('; ')}.`)
      : [];
  });
}

/** Other tests may rely on a fixture that is already there, so it is never replaced. */
async function avoidFixtures(
  files: ProjectFiles,
  root: string,
  given: Flow[],
): Promise<{ flows: Flow[]; existing: Set<string> }> {
  const taken = new Set<string>();
  const existing = new Set<string>();
  const look = async (): Promise<Flow[]> => {
    const { flows, fixtures } = placeFixtures(given, taken);
    for (const fixture of fixtures) {
      const [found, wanted] = [await files.read(joinPath(root, fixture.path), MAX_FLOW_BYTES), fileBytes(fixture)];
      const same = found?.length === wanted.length && found.every((byte, index) => byte === wanted[index]);
      if (found) (same ? existing : taken).add(fixture.path);
    }
    return flows;
  };
  const flows = await look();
  return { flows: taken.size > 0 ? await look() : flows, existing };
}

function flowFilesOf(flows: Flow[], { appFolder }: Project): { path: string; text: string }[] {
  const slugs = flows.map(({ name }) => slugOf(name));
  return flows.map((flow, index) => {
    const slug = slugs[index] ?? '';
    const name = slugs.indexOf(slug) === index ? slug : `${slug}_${index + 1}`;
    return { path: joinPath(appFolder, 'test/flows', `${name}.flow.json`), text: serializeFlow(flow) };
  });
}

/** `present` is what each of the files holds now. The test comes first. */
function planTexts(
  texts: { path: string; text: string }[],
  present: (string | undefined)[],
  flows: Flow[],
): PlannedFile[] {
  const [test = ''] = present;
  return texts.map(({ path, text }, index): PlannedFile => {
    const file = { path, content: encoder.encode(text) };
    const now = present[index];
    if (now === undefined || now === text) return { ...file, state: now === undefined ? 'new' : 'same' };
    if (isUntouched(now, test)) return { ...file, state: isOfAnotherRecording(test, flows) ? 'other' : 'update' };
    const options = { context: 3, headerOptions: FILE_HEADERS_ONLY, timeout: DIFF_TIMEOUT_MS };
    const diff = createTwoFilesPatch(path, path, now, text, 'in the project', 'from Plume', options);
    return { ...file, state: 'edited', diff: diff ?? 'The two differ too much to compare.' };
  });
}

function folderFor({ language }: ExportTarget, project: Project): string {
  if (language === 'elixir') return joinPath(project.testFolder, 'features');
  return language === 'typescript' ? (project.playwrightFolder ?? 'e2e') : 'test/recordings';
}

function commandFor({ language }: ExportTarget, path: string): string {
  const runner = { elixir: 'mix test', typescript: 'npx playwright test', json: 'npx @puppeteer/replay' }[language];
  return `${runner} ${/^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`}`;
}
