import { describe, expect, test } from 'vitest';
import { folderFiles } from '../cli/export/repo';
import { flowOf } from '../export/testing/flows';
import { planSave, readProject } from '.';
import { parseTestEndpoint } from './elixir-text';
import { loginCallbacksIn } from './login-callbacks';

async function planIn(name: string, { app = undefined as string | undefined, setup = [] as string[] } = {}) {
  const files = await folderFiles(`fixtures/projects/${name}`);
  const project = await readProject(files, app);
  const plan = await planSave(files, project, [flowOf([{ type: 'visit', path: '/' }], { name: 'home', setup })]);
  return { project, plan, code: plan.export.code };
}

describe('an app with two endpoints', () => {
  test('is tested on the one that its config names', async () => {
    const { project, code } = await planIn('two_endpoints');
    expect(code).toContain('use ShopWeb.ConnCase');
    expect(project).toMatchObject({ isAmbiguous: false, webModules: ['ShopAdmin', 'ShopWeb'] });
  });

  test.each([
    ['ShopWeb', 'ShopWeb'],
    ['shop', 'ShopWeb'],
    ['ShopAdmin', 'ShopAdmin'],
    ['shop_admin', 'ShopAdmin'],
  ])('is tested with --app %s on %s', async (app, module) => {
    expect((await planIn('two_endpoints', { app })).code).toContain(`use ${module}.ConnCase`);
  });

  test('says when PhoenixTest is set up for the other one', async () => {
    expect((await planIn('two_endpoints')).project.endpointWarning).toBeUndefined();
    const { project } = await planIn('two_endpoints', { app: 'ShopAdmin' });
    expect(project.endpointWarning).toContain('put_endpoint(ShopAdmin.Endpoint)');
  });

  test.each([
    ['config :phoenix_test, :endpoint, A.Endpoint', 'A.Endpoint'],
    ['config :phoenix_test,\n  otp_app: :a,\n  endpoint: A.Endpoint', 'A.Endpoint'],
    ['# config :phoenix_test, :endpoint, A.Endpoint', undefined],
    ['config :phoenix_test, otp_app: :a\nconfig :wallaby, endpoint: B.Endpoint', undefined],
  ])('reads the endpoint from %j', (config, endpoint) => {
    expect(parseTestEndpoint(config)).toBe(endpoint);
  });
});

test("a test goes into the project's own folder", async () => {
  expect((await planIn('folder_name')).plan.files[0].path).toBe('test/bookshop_web/features/home_test.exs');
});

test('a project on LiveView 0.20 is advised a PhoenixTest that it can install', async () => {
  expect((await planIn('old_live_view')).plan.install[0].lines.join()).toContain('{:phoenix_test, "~> 0.7.1"');
});

describe('the login callback', () => {
  test("is the project's own", async () => {
    const { code, plan } = await planIn('login_helper', { setup: ['register_and_log_in_user'] });
    expect(code).toContain('setup :login');
    expect(plan.warnings.join()).not.toContain('defines no');
  });

  test.each([
    ['def anmelden(%{conn: conn}), do: [conn: put_session(conn, :id, 1)]', ['anmelden']],
    ['def a(ctx), do: {:ok, conn: b(ctx.conn)}\ndefp b(c), do: c(c)\ndefp c(c), do: init_test_session(c, %{})', ['a']],
    ['def a(%{conn: conn} = context) do\n  Map.put(context, :conn, assign(conn, :current_user, 1))\nend', ['a']],
    ['def log_in_user(conn, user), do: put_session(conn, :id, user.id)', []],
    ['def login(conn), do: put_session(conn, :id, 1)', []],
    ['def login_page(%{conn: conn}), do: %{conn: get(conn, "/")}\nsetup do: [conn: init_test_session(c, %{})]', []],
  ])('is found by what it does, in %j', (code, names) => {
    expect(loginCallbacksIn(code)).toEqual(names);
  });
});
