import { UserError } from '../common/user-error';
import { camelize, webModuleOf } from '../export/names';
import type { MixProject, SupportModule } from './elixir-text';
import { joinPath } from './files';

/** A Mix project, or one app of an umbrella. */
export interface MixApp {
  folder: string;
  mix: MixProject;
  support: SupportModule[];
}

/** An endpoint that tests can be written for. One Mix app can have several, such as a shop and its admin site. */
export interface WebApp {
  app: MixApp;
  webModule: string;
  connCase?: SupportModule;
}

export function webAppsIn(apps: MixApp[]): WebApp[] {
  return apps.flatMap((app): WebApp[] => {
    const found = connCasesOf(app).map((connCase) => ({ app, connCase, webModule: webModuleIn(app, connCase) }));
    if (found.length > 0) return found.filter((one) => one === found.find((each) => each.webModule === one.webModule));
    return apps.length === 1 || 'phoenix' in app.mix.deps ? [{ app, webModule: webModuleIn(app) }] : [];
  });
}

/** Those that `--app` can mean: by their module, or by their Mix app. */
export function webAppsCalled(all: WebApp[], wanted: string | undefined): WebApp[] {
  if (all.length === 0) throw new UserError('None of the apps in this umbrella uses Phoenix.');
  if (!wanted) return all;
  const modules = [wanted, camelize(wanted), webModuleOf(wanted)];
  const byModule = all.filter(({ webModule }) => modules.includes(webModule));
  const called = byModule.length > 0 ? byModule : all.filter(({ app }) => app.mix.app === wanted);
  if (called.length > 0) return called;
  const names = all.map(({ webModule }) => webModule).join(', ');
  throw new UserError(`The project has no app ${JSON.stringify(wanted)}. It has ${names}.`);
}

/** The only one, the one that PhoenixTest is set up for, or the one that is named after the one Mix app. */
export function mainWebApp(candidates: WebApp[], testEndpoint: string | undefined): WebApp | undefined {
  if (candidates.length === 1) return candidates[0];
  const configured = candidates.find(({ webModule }) => webModule === parentOf(testEndpoint));
  const isOneApp = new Set(candidates.map(({ app }) => app)).size === 1;
  const isNamesake = ({ app, webModule }: WebApp): boolean => webModule === namesakeOf(app);
  return configured ?? (isOneApp ? candidates.find(isNamesake) : undefined);
}

export function endpointWarning({ connCase }: WebApp, testEndpoint: string | undefined): string | undefined {
  const { name, endpoint, putsEndpoint } = connCase ?? {};
  if (!testEndpoint || !endpoint || endpoint === testEndpoint || putsEndpoint) return undefined;
  return `config/test.exs sends PhoenixTest to ${testEndpoint}. For this test, pipe the conn of ${name} through PhoenixTest.put_endpoint(${endpoint}).`;
}

/** The case templates that give a conn, the most usual first. One without an endpoint counts only when all lack it. */
function connCasesOf({ support }: MixApp): SupportModule[] {
  const isUsual = ({ name }: SupportModule): number => Number(name.endsWith('.ConnCase'));
  const templates = support
    .filter((module) => module.isCaseTemplate && module.givesConn)
    .sort((one, other) => isUsual(other) - isUsual(one));
  const named = templates.filter((module) => module.endpoint ?? isUsual(module));
  return named.length > 0 ? named : templates.slice(0, 1);
}

function webModuleIn(app: MixApp, connCase?: SupportModule): string {
  const endpoint = connCase?.endpoint ?? app.support.find((module) => module.endpoint)?.endpoint;
  const name = parentOf(endpoint) ?? namesakeOf(app);
  if (name) return name;
  throw new UserError(`${joinPath(app.folder, 'mix.exs')}: Plume cannot tell the app's name. Add \`app: :name\`.`);
}

function namesakeOf({ mix }: MixApp): string | undefined {
  const name = mix.module ?? camelize(mix.app ?? '');
  return name ? webModuleOf(name) : undefined;
}

/** `ShopWeb` for `ShopWeb.Endpoint`. */
function parentOf(module: string | undefined): string | undefined {
  return module?.includes('.') ? module.slice(0, module.lastIndexOf('.')) : undefined;
}
