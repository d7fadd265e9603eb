import { UserError } from '../common/user-error';
import { camelize, underscore, webModuleOf } from '../export/names';
import type { ExportOptions } from '../export/target';
import { UNKNOWN_VERSION } from '../export/versions';
import { type MixProject, parseLineLength, parseMixLock, parseMixProject, parseSupportModules } from './elixir-text';
import { findFiles, joinPath, type ProjectFiles, readText } from './files';

const MAX_SOURCE_BYTES = 4 * 2 ** 20;
/** Ecto's sandbox runs tests at once only on PostgreSQL. */
const SERIAL_ADAPTERS = ['ecto_sqlite3', 'myxql', 'tds'];

export interface Project {
  /** The web app's folder: empty, or one like `apps/shop_web` in an umbrella. */
  appFolder: string;
  /** Pass these to `exportFlows` and `compareTargets`. */
  options: ExportOptions & { webModule: string; versions: Record<string, string> };
  /** The `setup` callback that logs a user in, such as `register_and_log_in_user`. */
  loginHelper?: string;
  /** The public functions in `test/support`. */
  supportFunctions: string[];
  /** The `testDir` of the project's Playwright config. */
  playwrightFolder?: string;
  /** The web modules of all its apps. Where there are several, `readProject` takes one by name. */
  webModules: string[];
}

type App = { folder: string; mix: MixProject; support: ReturnType<typeof parseSupportModules> };

/** Reads a Mix project's files as text. `wanted` picks one of an umbrella's web apps; the default is the first. */
export async function readProject(files: ProjectFiles, wanted?: string): Promise<Project> {
  const read = <Result>(path: string, parse: (text: string) => Result): Promise<Result | undefined> =>
    readText(files, path, MAX_SOURCE_BYTES, parse);
  const apps = await readApps(files);
  const webApps = apps.filter((app) => connCaseOf(app) ?? (apps.length === 1 || 'phoenix' in app.mix.deps));
  const app = chooseApp(webApps, wanted);
  const connCase = connCaseOf(app);
  const support = apps.flatMap((each) => each.support);
  const declared = Object.assign({}, ...apps.map(({ mix }) => mix.deps)) as Record<string, string>;
  const versions = { ...declared, ...(await read('mix.lock', parseMixLock)) };
  if (await read('package.json', (text) => text.includes('"@playwright/test"'))) {
    versions['@playwright/test'] = UNKNOWN_VERSION;
  }
  return {
    appFolder: app.folder,
    options: {
      webModule: webModuleIn(app),
      otpApp: app.mix.app,
      caseTemplate: connCase?.name,
      repo: support.find((module) => module.repo)?.repo,
      async: !SERIAL_ADAPTERS.some((adapter) => adapter in versions),
      lineLength: await read(joinPath(app.folder, '.formatter.exs'), parseLineLength),
      versions,
    },
    loginHelper: connCase?.functions.find((name) => name.startsWith('register_and_log_in')),
    supportFunctions: support.flatMap((module) => module.functions),
    playwrightFolder:
      (await read('playwright.config.ts', testDirOf)) ?? (await read('playwright.config.js', testDirOf)),
    webModules: webApps.map(webModuleIn),
  };
}

/** `test/shop_web`, under the app's folder. */
export function webTestFolder({ appFolder, options }: Project): string {
  return joinPath(appFolder, 'test', underscore(options.webModule).replaceAll('.', '/'));
}

async function readApps(files: ProjectFiles): Promise<App[]> {
  const root = await readApp(files, '');
  if (!root) throw new UserError('The folder has no mix.exs. Choose the root folder of the Phoenix project.');
  const { appsPath } = root.mix;
  if (!appsPath) return [root];
  const names = (await files.list(appsPath)).filter(({ isFolder }) => isFolder).map(({ name }) => name);
  const apps = await Promise.all(names.sort().map((name) => readApp(files, joinPath(appsPath, name))));
  return apps.filter((app) => app !== undefined);
}

async function readApp(files: ProjectFiles, folder: string): Promise<App | undefined> {
  const mix = await readText(files, joinPath(folder, 'mix.exs'), MAX_SOURCE_BYTES, parseMixProject);
  if (!mix) return undefined;
  const paths = await findFiles(files, joinPath(folder, 'test/support'), /\.exs?$/);
  const modules = await Promise.all(paths.map((path) => readText(files, path, MAX_SOURCE_BYTES, parseSupportModules)));
  return { folder, mix, support: modules.flatMap((found) => found ?? []) };
}

function chooseApp(apps: App[], wanted: string | undefined): App {
  const isWanted = (app: App): boolean =>
    !wanted || app.mix.app === wanted || [wanted, webModuleOf(wanted)].includes(webModuleIn(app));
  const chosen = apps.find(isWanted);
  if (chosen) return chosen;
  if (apps.length === 0) throw new UserError('None of the apps in this umbrella uses Phoenix.');
  throw new UserError(`The project has no app ${JSON.stringify(wanted)}. It has ${apps.map(webModuleIn).join(', ')}.`);
}

function connCaseOf({ support }: App): App['support'][number] | undefined {
  const templates = support.filter((module) => module.isCaseTemplate && module.givesConn);
  return (
    templates.find(({ name }) => name.endsWith('.ConnCase')) ??
    templates.find(({ endpoint }) => endpoint) ??
    templates[0]
  );
}

function webModuleIn(app: App): string {
  const endpoint = connCaseOf(app)?.endpoint ?? app.support.find((module) => module.endpoint)?.endpoint;
  if (endpoint?.includes('.')) return endpoint.slice(0, endpoint.lastIndexOf('.'));
  const name = app.mix.module ?? camelize(app.mix.app ?? '');
  if (name) return webModuleOf(name);
  throw new UserError(`${joinPath(app.folder, 'mix.exs')}: Plume cannot tell the app's name. Add \`app: :name\`.`);
}

function testDirOf(config: string): string | undefined {
  return /\btestDir:\s*['"](?:\.\/)?([\w-]+(?:\/[\w-]+)*)\/?['"]/.exec(config)?.[1];
}
