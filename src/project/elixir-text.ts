import { checkConflicts, cutShort } from '../common/file-faults';
import { UserError } from '../common/user-error';
import { UNKNOWN_VERSION } from '../export/versions';
import { loginCallbacksIn } from './login-callbacks';

// Reads facts out of Elixir source as text. Nothing here runs it.

const HEREDOC_STRING_OR_COMMENT = /"""[^]*?"""|\?[#"]|"(?:[^"\\\n]|\\.)*"|#.*/g;

export interface MixProject {
  module?: string;
  app?: string;
  /** Set in an umbrella's root. */
  appsPath?: string;
  /** The lowest version that each requirement allows. */
  deps: Record<string, string>;
}

export interface SupportModule {
  name: string;
  isCaseTemplate: boolean;
  givesConn: boolean;
  endpoint?: string;
  /** It tells PhoenixTest its endpoint, whatever the config says. */
  putsEndpoint: boolean;
  repo?: string;
  functions: string[];
  /** The functions that `setup` can name, and that put a user into the context's conn. */
  loginCallbacks: string[];
  /** The modules that it imports, for itself or for the tests that use it. */
  imports: string[];
}

export function parseMixProject(text: string): MixProject {
  const code = codeOf(text);
  if (!/\bMix\.Project\b/.test(code)) throw new UserError('This is not a Mix project: it has no `use Mix.Project`.');
  if (!/^end\b/m.test(code) && !/\bend\s*$/.test(code)) throw cutShort(text);
  const deps = [...code.matchAll(/\{\s*:(\w+)\s*,\s*(?:"[~>=\s]*(\d[\d.]*)|[a-z"@])/g)];
  return {
    module: /\bdefmodule\s+([\w.]+?)\.(?:MixProject|Mixfile)\b/.exec(code)?.[1],
    app: /^:(\w+)/.exec(optionOf(code, 'app'))?.[1],
    appsPath: /^"([\w-]+(?:\/[\w-]+)*)\/?"/.exec(optionOf(code, 'apps_path'))?.[1],
    deps: Object.fromEntries(deps.map(([, name, version]) => [name, version ?? UNKNOWN_VERSION])),
  };
}

export function parseMixLock(text: string): Record<string, string> {
  const code = codeOf(text);
  if (code.trim() && code.split('{').length !== code.split('}').length) throw cutShort(text);
  const entries = [...code.matchAll(/"?\b(\w+)"?(?::|\s*=>)\s*\{:(?:hex,\s*:\w+,\s*"([^"]+)"|git\b)/g)];
  return Object.fromEntries(entries.map(([, name, version]) => [name, version ?? UNKNOWN_VERSION]));
}

export function parseLineLength(text: string): number | undefined {
  return parseInt(optionOf(codeOf(text), 'line_length').replaceAll('_', '')) || undefined;
}

/** The endpoint that `config :phoenix_test` names, in either of the ways to write that. */
export function parseTestEndpoint(text: string): string | undefined {
  return /\bconfig[\s(]+:phoenix_test\s*,(?:(?!\bconfig\b)[^])*?(?::endpoint\s*,|\bendpoint:)\s*([A-Z][\w.]*)/.exec(
    codeOf(text),
  )?.[1];
}

export function parseSupportModules(text: string): SupportModule[] {
  return codeOf(text)
    .split(/^(?=defmodule\s)/m)
    .flatMap((code) => {
      const name = /^defmodule\s+([A-Z][\w.]*)/.exec(code)?.[1];
      if (!name) return [];
      return {
        name,
        isCaseTemplate: /\buse\s+ExUnit\.CaseTemplate\b/.test(code),
        givesConn: /\bbuild_conn\b/.test(code),
        endpoint: /@endpoint[\s(]+([A-Z][\w.]*)/.exec(code)?.[1],
        putsEndpoint: /\bput_endpoint\(/.test(code),
        repo: /Sandbox\.(?:start_owner!|checkout)\(\s*([A-Z]\w*\.[\w.]+)/.exec(code)?.[1],
        functions: [...code.matchAll(/^\s*def(?:delegate)?\s+([a-z_]\w*[?!]?)/gm)].map(([, found]) => found ?? ''),
        loginCallbacks: loginCallbacksIn(code),
        imports: [...code.matchAll(/\bimport[\s(]+([A-Z][\w.]*)/g)].map(([, found]) => found ?? ''),
      };
    });
}

/** The source without its comments and documentation. */
function codeOf(text: string): string {
  checkConflicts(text);
  return text.replace(HEREDOC_STRING_OR_COMMENT, (found) => (/^(#|""")/.test(found) ? '' : found));
}

/** The source that follows `key:`, or the definition of the module attribute that stands there. */
function optionOf(code: string, key: string): string {
  const value = new RegExp(`(?<![\\w:])${key}:\\s+(.*)`).exec(code)?.[1] ?? '';
  const attribute = /^@\w+/.exec(value)?.[0];
  return attribute ? (new RegExp(`^\\s*${attribute}[ (]+(.*)`, 'm').exec(code)?.[1] ?? '') : value;
}
