import type { Library } from '../../target';

export const DEPS = 'deps in mix.exs, then run mix deps.get';

type Lines = ReturnType<Library['install']>[number];

export function testDependency(name: string, requirement: string): Lines {
  return { file: DEPS, lines: [`{:${name}, "~> ${requirement}", only: :test, runtime: false}`] };
}

export function testConfig(...lines: string[]): Lines {
  return { file: 'config/test.exs', lines };
}

export function testHelper(...lines: string[]): Lines {
  return { file: 'test/test_helper.exs', lines };
}

/** What a browser needs to share the test's database transaction. */
export function sandboxPlug(otpApp: string): Lines {
  const lines = [`if Application.compile_env(:${otpApp}, :sql_sandbox), do: plug(Phoenix.Ecto.SQL.Sandbox)`];
  return {
    file: 'endpoint.ex, before the other plugs (LiveViews also need the on_mount hook of Phoenix.Ecto.SQL.Sandbox)',
    lines,
  };
}

export function serverConfig(otpApp: string, webModule: string): string[] {
  return [`config :${otpApp}, ${webModule}.Endpoint, server: true`, `config :${otpApp}, sql_sandbox: true`];
}
