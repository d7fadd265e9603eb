import { describe, expect, test } from 'vitest';
import { serializeFlow } from '../flow/flow-file';
import { flowOf, written } from '../export/testing/flows';
import { applySave, listFlowFiles, planSave, type ProjectFiles, readFlowFile, readProject } from '.';

const mix = (module: string, options: string, deps = '') => `defmodule ${module}.MixProject do
  use Mix.Project
  # app: :commented_out
  @app :shop

  def project, do: [${options}, deps: deps()]
  defp deps, do: [${deps}]
end
`;
const connCase = (web: string, helper = 'register_and_log_in_user') => `defmodule ${web}.ConnCase do
  @moduledoc """
  @endpoint Wrong.Endpoint
  """
  use ExUnit.CaseTemplate
  using do
    quote do: @endpoint ${web}.Endpoint
  end
  setup do: {:ok, conn: Phoenix.ConnTest.build_conn()}
  def ${helper}(%{conn: conn}), do: %{conn: conn}
end
`;
const lock = (versions: Record<string, string>) =>
  `%{\n${Object.entries(versions)
    .map(
      ([name, version]) =>
        `  "${name}": {:hex, :${name}, "${version}", "abc", [:mix], [{:plug, "~> 1.0", []}], "hexpm"},\n`,
    )
    .join('')}}\n`;

const SHOP = {
  'mix.exs': mix(
    'Shop',
    'app: @app',
    '{:phoenix, "~> 1.8.0"}, {:wallaby, "~> 0.30", only: :test}, {:hound, github: "a/b"}',
  ),
  'mix.lock': lock({ phoenix: '1.8.12', wallaby: '0.31.0' }),
  '.formatter.exs': '[\n  # line_length: 60,\n  line_length: 120\n]\n',
  'test/support/conn_case.ex': connCase('Store.Web', 'register_and_log_in_account'),
};
const TEST = 'test/store/web/features/open_the_shop_test.exs';
const WALLABY = { target: 'wallaby' };
const visit = (path: string, rest = {}) => flowOf([{ type: 'visit', path }], { name: 'Open the shop', ...rest });

function folderOf(texts: Record<string, string | Uint8Array>) {
  const stored = new Map(Object.entries(texts).map(([path, text]) => [path, Buffer.from(text)]));
  const files: ProjectFiles = {
    read: async (path) => stored.get(path),
    write: async (path, content) => void stored.set(path, Buffer.from(content)),
    async list(folder) {
      const inside = [...stored.keys()].filter((path) => path.startsWith(`${folder}/`));
      const names = new Set(inside.map((path) => path.slice(folder.length + 1).split('/')[0]));
      return [...names].map((name) => ({ name, isFolder: !stored.has(`${folder}/${name}`) }));
    },
  };
  const plan = async (flow = visit('/'), options: object = WALLABY) =>
    planSave(files, await readProject(files), [flow], options);
  const save = async (...args: Parameters<typeof plan>) => applySave(files, await plan(...args));
  const edit = (path: string, change: (text: string) => string) =>
    stored.set(path, Buffer.from(change(String(stored.get(path)))));
  return { files, stored, plan, save, edit, text: (path: string) => String(stored.get(path)) };
}

describe('reading a project', () => {
  test('finds its modules, line length, login helper and libraries', async () => {
    expect(await readProject(folderOf(SHOP).files)).toMatchObject({
      appFolder: '',
      loginHelper: 'register_and_log_in_account',
      options: {
        webModule: 'Store.Web',
        otpApp: 'shop',
        caseTemplate: 'Store.Web.ConnCase',
        lineLength: 120,
        async: true,
        versions: { phoenix: '1.8.12', wallaby: '0.31.0', hound: 'unknown' },
      },
    });
  });

  test.each([
    ['a byte-order mark and CRLF', (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ])('gives the same with %s', async (_, resave) => {
    const resaved = Object.fromEntries(Object.entries(SHOP).map(([path, text]) => [path, resave(text)]));
    expect(await readProject(folderOf(resaved).files)).toEqual(await readProject(folderOf(SHOP).files));
  });

  test.each([
    [{ 'README.md': '' }, /has no mix\.exs/],
    [{ 'mix.exs': '{"name": "shop"}' }, /^mix\.exs: This is not a Mix project/],
    [{ 'mix.exs': SHOP['mix.exs'].slice(0, 100) }, /^mix\.exs: The file is cut short at line 6/],
    [{ ...SHOP, 'mix.lock': '%{\n<<<<<<< HEAD\n}' }, /^mix\.lock: Line 2 has a merge conflict/],
  ])('names what is wrong with a bad one', async (texts, message) => {
    await expect(readProject(folderOf(texts).files)).rejects.toThrow(message);
  });

  test('does not run tests at once on SQLite', async () => {
    const { files } = folderOf({ ...SHOP, 'mix.lock': lock({ ecto_sqlite3: '0.17.0' }) });
    expect((await readProject(files)).options.async).toBe(false);
  });

  test("saves into an umbrella's web app, or the one that is named", async () => {
    const { files, plan } = folderOf({
      'mix.exs': mix('Umbrella', 'apps_path: "apps"'),
      'apps/core/mix.exs': mix('Core', 'app: :core'),
      'apps/shop_web/mix.exs': mix('ShopWeb', 'app: :shop_web', '{:phoenix, "~> 1.8"}'),
      'apps/shop_web/test/support/conn_case.ex': connCase('ShopWeb'),
      'apps/staff_web/mix.exs': mix('StaffWeb', 'app: :staff_web', '{:phoenix, "~> 1.8"}'),
    });
    expect((await plan()).command).toBe('mix test apps/shop_web/test/shop_web/features/open_the_shop_test.exs');
    expect(await readProject(files, 'staff')).toMatchObject({
      appFolder: 'apps/staff_web',
      webModules: ['ShopWeb', 'StaffWeb'],
    });
    await expect(readProject(files, 'core')).rejects.toThrow('It has ShopWeb, StaffWeb.');
  });
});

describe('saving', () => {
  test('tells a test of another recording with the same name from its own, and keeps track of its flow file', async () => {
    const { plan, save } = folderOf(SHOP);
    const [one, other] = ['a', 'b'].map((id) => ({ ...visit('/'), steps: [{ id, type: 'visit', path: `/${id}` }] }));
    const states = async (flow) => (await plan(flow, { withFlow: true })).files.map(({ state }) => state);
    await save(one, { withFlow: true });
    expect(await states({ ...one, steps: [...other.steps, ...one.steps] })).toEqual(['update', 'update']);
    expect(await states(other)).toEqual(['other', 'other']);
    await save(other);
    expect(await states(other)).toEqual(['update', 'update']);
  });

  test('updates its own file, also after a checkout with CRLF', async () => {
    const { plan, save, edit, text } = folderOf(SHOP);
    await save();
    expect((await plan()).files).toMatchObject([{ path: TEST, state: 'same' }]);
    edit(TEST, (code) => code.replaceAll('\n', '\r\n'));
    await save(visit('/sale'));
    expect(text(TEST)).toContain('|> visit("/sale")');
  });

  test.each(['wallaby', 'playwright', 'chrome-recorder'])(
    'shows the difference from an edited %s file, and keeps it unless forced',
    async (target) => {
      const { files, plan, save, edit, text } = folderOf(SHOP);
      await save(visit('/first'), { target });
      const [{ path, state }] = (await plan(visit('/second'), { target })).files;
      expect(state).toBe('update');
      edit(path, (code) => code.replace('/first', '/mine'));
      const again = await plan(visit('/second'), { target });
      expect(again.files[0].diff).toMatch(/^-.*\/mine.*\n\+.*\/second/m);
      await expect(applySave(files, again)).rejects.toThrow(`${path} has changes of its own`);
      expect(text(path)).toContain('/mine');
      await applySave(files, again, { force: true });
      expect(text(path)).toContain('/second');
    },
  );

  test('keeps the flow beside the test, opens it again, and notices edits to it', async () => {
    const { files, plan, save, edit } = folderOf(SHOP);
    const options = { ...WALLABY, withFlow: true };
    await save(visit('/first'), options);
    await save(visit('/second'), options);
    const paths = await listFlowFiles(files, await readProject(files));
    expect(paths).toEqual(['test/flows/open_the_shop.flow.json']);
    expect(serializeFlow(await readFlowFile(files, paths[0]))).toBe(serializeFlow(visit('/second')));
    edit(paths[0], (json) => json.replace('/second', '/mine'));
    expect((await plan(visit('/third'), options)).files.map(({ state }) => state)).toEqual(['update', 'edited']);
  });

  test('never replaces a fixture with other content', async () => {
    const { save, stored, text } = folderOf({ ...SHOP, 'test/fixtures/a.txt': 'theirs' });
    const files = { 'a.txt': { type: 'text/plain', base64: btoa('ours') } };
    await save(
      flowOf([{ type: 'upload', target: written('File'), files: ['a.txt'] }], { name: 'Open the shop', files }),
    );
    const ours = [...stored.keys()].find((path) => /fixtures\/\w+\/a\.txt$/.test(path));
    expect([text('test/fixtures/a.txt'), text(ours)]).toEqual(['theirs', 'ours']);
    expect(text(TEST)).toContain(ours);
  });

  test.each(['../../../etc/passwd', '/root/x', 'C:\\x', '..', '', '日本語', 'a\0b', 'x'.repeat(999)])(
    'keeps the name %j inside the folder',
    async (name) => {
      const { files } = await folderOf(SHOP).plan(visit('/', { name }), { ...WALLABY, withFlow: true });
      expect(files.map(({ path }) => path)).toEqual([
        expect.stringMatching(/^test\/store\/web\/features\/[a-z]\w{0,80}_test\.exs$/),
        expect.stringMatching(/^test\/flows\/\w{1,80}\.flow\.json$/),
      ]);
    },
  );

  test("uses the project's login helper, and warns of a callback that it lacks", async () => {
    const plan = await folderOf(SHOP).plan(visit('/', { setup: ['register_and_log_in_user', 'create_product'] }));
    expect(plan.export.code).toContain('setup [:register_and_log_in_account, :create_product]');
    expect(plan.warnings).toEqual([expect.stringContaining('no create_product/1')]);
  });

  test('warns of a last action that nothing checks', async () => {
    const flow = visit('/');
    const events = [{ type: 'click', name: 'save', params: {} }];
    const steps = [...flow.steps, { id: 'last', type: 'click_button', target: { name: 'Save' }, events }];
    const plan = await folderOf(SHOP).plan({ ...flow, steps });
    expect(plan.warnings).toEqual([expect.stringContaining('asserts nothing after its last action')]);
  });

  test('shows the lines to add only when the library is missing', async () => {
    const { plan } = folderOf(SHOP);
    expect((await plan()).install).toEqual([]);
    expect((await plan(visit('/'), { target: 'htmldriver' })).install[0].lines[0]).toMatch(/^\{:phoenix_htmldriver, /);
  });

  test("writes only calls that the project's version has", async () => {
    const { plan } = folderOf({
      ...SHOP,
      'mix.lock': lock({ phoenix_htmldriver: '0.4.0', phoenix_test_playwright: '0.12.1' }),
    });
    await expect(plan(visit('/'), { target: 'htmldriver' })).rejects.toThrow('Use the target htmldriver-0.4.');
    const reload = await plan(flowOf([{ type: 'reload' }]), { target: 'phoenix-test-playwright' });
    expect(reload).toMatchObject({ files: [], export: { refusals: [{ reason: expect.stringContaining('0.13') }] } });
  });
});
