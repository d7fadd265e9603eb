import { UserError } from '../common/user-error';
import { underscore } from '../export/names';
import type { ExportOptions } from '../export/target';
import { UNKNOWN_VERSION } from '../export/versions';
import {
  parseLineLength,
  parseMixLock,
  parseMixProject,
  parseSupportModules,
  parseTestEndpoint,
  type SupportModule,
} from './elixir-text';
import { findFiles, joinPath, type ProjectFiles, readText } from './files';
import { endpointWarning, mainWebApp, type MixApp, type WebApp, webAppsCalled, webAppsIn } from './web-apps';

const MAX_SOURCE_BYTES = 4 * 2 ** 20;
/** Ecto's sandbox runs tests at once only on PostgreSQL. */
const SERIAL_ADAPTERS = ['ecto_sqlite3', 'myxql', 'tds'];
const GENERATED_LOGIN = 'register_and_log_in';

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
  /** Nothing says which of `webModules` is meant, so the first was taken. */
  isAmbiguous: boolean;
  /** Why PhoenixTest would send this web app's tests to another endpoint, if it would. */
  endpointWarning?: string;
  /** Where the web app's tests are, such as `test/shop_web`, under the app's folder. */
  testFolder: string;
}

/** Reads a Mix project's files as text. `wanted` picks one of several web apps. */
export async function readProject(files: ProjectFiles, wanted?: string): Promise<Project> {
  const read = <Result>(path: string, parse: (text: string) => Result): Promise<Result | undefined> =>
    readText(files, path, MAX_SOURCE_BYTES, parse);
  const apps = await readApps(files);
  const webApps = webAppsIn(apps);
  const candidates = webAppsCalled(webApps, wanted);
  const testEndpoint = await read('config/test.exs', parseTestEndpoint);
  const main = mainWebApp(candidates, testEndpoint);
  const webApp = main ?? (candidates[0] as WebApp);
  const { app, webModule, connCase } = webApp;
  const support = apps.flatMap((each) => each.support);
  const declared = Object.assign({}, ...apps.map(({ mix }) => mix.deps)) as Record<string, string>;
  const versions = { ...declared, ...(await read('mix.lock', parseMixLock)) };
  if (await read('package.json', (text) => text.includes('"@playwright/test"'))) {
    versions['@playwright/test'] = UNKNOWN_VERSION;
  }
  return {
    appFolder: app.folder,
    options: {
      webModule,
      otpApp: app.mix.app,
      caseTemplate: connCase?.name,
      repo: support.find((module) => module.repo)?.repo,
      async: !SERIAL_ADAPTERS.some((adapter) => adapter in versions),
      lineLength: await read(joinPath(app.folder, '.formatter.exs'), parseLineLength),
      versions,
    },
    loginHelper: loginHelperOf(webApp, support),
    supportFunctions: support.flatMap((module) => module.functions),
    playwrightFolder:
      (await read('playwright.config.ts', testDirOf)) ?? (await read('playwright.config.js', testDirOf)),
    webModules: webApps.map((each) => each.webModule),
    endpointWarning: endpointWarning(webApp, testEndpoint),
    isAmbiguous: main === undefined,
    testFolder: await testFolderOf(files, webApp),
  };
}

export function webTestFolder({ testFolder }: Project): string {
  return testFolder;
}

async function readApps(files: ProjectFiles): Promise<MixApp[]> {
  const root = await readApp(files, '');
  if (!root) throw new UserError('The folder has no mix.exs. Choose the root folder of the Phoenix project.');
  const { appsPath } = root.mix;
  if (!appsPath) return [root];
  const names = (await files.list(appsPath)).filter(({ isFolder }) => isFolder).map(({ name }) => name);
  const apps = await Promise.all(names.sort().map((name) => readApp(files, joinPath(appsPath, name))));
  return apps.filter((app) => app !== undefined);
}

async function readApp(files: ProjectFiles, folder: string): Promise<MixApp | undefined> {
  const mix = await readText(files, joinPath(folder, 'mix.exs'), MAX_SOURCE_BYTES, parseMixProject);
  if (!mix) return undefined;
  const paths = await findFiles(files, joinPath(folder, 'test/support'), /\.exs?$/);
  const modules = await Promise.all(paths.map((path) => readText(files, path, MAX_SOURCE_BYTES, parseSupportModules)));
  return { folder, mix, support: modules.flatMap((found) => found ?? []) };
}

/** phx.gen.auth's helper if there is one, since its `log_in_user` may live in a module of its own. */
function loginHelperOf({ connCase }: WebApp, support: SupportModule[]): string | undefined {
  if (!connCase) return undefined;
  const inReach = [connCase, ...support.filter(({ name }) => connCase.imports.includes(name))];
  const generated = inReach.flatMap(({ functions }) => functions).filter((name) => name.startsWith(GENERATED_LOGIN));
  return generated[0] ?? inReach.flatMap(({ loginCallbacks }) => loginCallbacks)[0];
}

/** The project's own spelling of the module as a folder: `bookshop_web` for `BookShopWeb`, where it has that. */
async function testFolderOf(files: ProjectFiles, { app, webModule }: WebApp): Promise<string> {
  let path = '';
  for (const usual of underscore(webModule).split('.')) {
    const listed = await Promise.all(['test', 'lib'].map((root) => files.list(joinPath(app.folder, root, path))));
    const isAlike = (name: string): boolean => name.replaceAll('_', '') === usual.replaceAll('_', '');
    const alike = listed.map((entries) => entries.filter(({ name, isFolder }) => isFolder && isAlike(name)));
    const names = alike.find((entries) => entries.length > 0)?.map(({ name }) => name) ?? [];
    path = joinPath(path, names.includes(usual) ? usual : (names[0] ?? usual));
  }
  return joinPath(app.folder, 'test', path);
}

function testDirOf(config: string): string | undefined {
  return /\btestDir:\s*['"](?:\.\/)?([\w-]+(?:\/[\w-]+)*)\/?['"]/.exec(config)?.[1];
}
