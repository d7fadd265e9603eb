import { UserError } from '../common/user-error';
import type { Flow } from '../flow/flow';
import { DEFAULT_LINE_LENGTH } from './builders/elixir/layout';
import { isModuleName, underscore, webModuleOf } from './names';
import type { ExportOptions, Settings } from './target';

export function settingsOf(flows: Flow[], options: ExportOptions): Settings {
  const webModule = options.webModule ?? webModuleOf(options.app?.trim() || (recordedApp(flows) ?? 'MyApp'));
  const caseTemplate = options.caseTemplate ?? `${webModule}.ConnCase`;
  const wrong = [webModule, caseTemplate, options.repo].find((name) => name !== undefined && !isModuleName(name));
  if (wrong !== undefined) throw new UserError(`${JSON.stringify(wrong)} is not the name of an Elixir module.`);
  return {
    ...options,
    webModule,
    otpApp: options.otpApp ?? underscore(webModule.replace(/\.?Web$/, '')).replaceAll('.', '_'),
    caseTemplate,
    async: options.async ?? true,
    lineLength: options.lineLength ?? DEFAULT_LINE_LENGTH,
    versions: options.versions ?? {},
    name: options.name ?? flows[0]?.name ?? '',
  };
}

function recordedApp(flows: Flow[]): string | undefined {
  return flows.flatMap(({ steps }) => steps.flatMap((step) => (step.type === 'visit' && step.app) || []))[0];
}
