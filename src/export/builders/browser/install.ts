import type { Library, Settings } from '../../target';

// What a project needs for a real browser to reach the test's server, and to share the test's database transaction.

type Lines = ReturnType<Library['install']>[number];

export const ASSETS: Lines = {
  file: 'the test alias in mix.exs, before "test", since mix test builds no assets',
  lines: ['"assets.build",'],
};

export function serverConfig({ otpApp, webModule }: Settings): string[] {
  return [`config :${otpApp}, ${webModule}.Endpoint, server: true`, `config :${otpApp}, sql_sandbox: true`];
}

export function setupCommands(...lines: string[]): Lines {
  return { file: "your setup steps, on each machine and in CI (run in the project's root)", lines };
}

export function appSetup({ otpApp, webModule }: Settings): Lines[] {
  const ifSandboxed = `if Application.compile_env(:${otpApp}, :sql_sandbox)`;
  const hook = `${webModule}.SandboxHook`;
  return [
    ASSETS,
    { file: 'endpoint.ex, before the other plugs', lines: [`${ifSandboxed}, do: plug(Phoenix.Ecto.SQL.Sandbox)`] },
    {
      file: 'endpoint.ex, in the options of socket "/live"',
      lines: ['websocket: [connect_info: [:user_agent, session: @session_options]]'],
    },
    {
      file: 'a new file in lib/',
      lines: [
        `defmodule ${hook} do`,
        '  def on_mount(:default, _params, _session, socket) do',
        `    if Application.get_env(:${otpApp}, :sql_sandbox) && Phoenix.LiveView.connected?(socket) do`,
        '      agent = Phoenix.LiveView.get_connect_info(socket, :user_agent)',
        '      Phoenix.Ecto.SQL.Sandbox.allow(agent, Ecto.Adapters.SQL.Sandbox)',
        '    end',
        '',
        '    {:cont, socket}',
        '  end',
        'end',
      ],
    },
    {
      file: 'router.ex, first in the on_mount list of each live_session (put other live routes into one)',
      lines: [`${hook},`],
    },
  ];
}
