import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { unzipSync } from 'fflate';
import project from '../package.json' with { type: 'json' };
import { start, startRecord } from './support/cli';
import { createProduct } from './support/editor';
import { expect, html, Plume, test } from './support/plume';

// What every release must keep exporting. Add to this list, and never take from it.
const EXPORTS =
  'FLOW_VERSION TARGETS UserError Views WireError decodeFrame exportFlows flowSchema parseFlow readHar serializeFlow';

/** Where a type were lost and became `any`, these would be no errors. */
const MISTAKES = `
import { decodeFrame, exportFlows, type Step } from 'plume-recorder';
// @ts-expect-error
const type: Step['type'] = 'teleport';
// @ts-expect-error
exportFlows([], { app: 1 });
// @ts-expect-error
decodeFrame('', 'sideways');
`;

const CONSUMER = `${MISTAKES}
import { flowSchema, parseFlow, TARGETS, Views } from 'plume-recorder';
import type { Decoded, Direction, Export, ExportOptions, Flow, Message, SocketEvent, TargetInfo } from 'plume-recorder';

const flow: Flow = flowSchema.parse(parseFlow(''));
const paths: string[] = flow.steps.flatMap((step: Step) => (step.type === 'visit' ? [step.path] : []));
const code: string = exportFlows([flow], { target: TARGETS[0].id }).code;
const decoded = decodeFrame('', 'sent');
if (decoded.ok) new Views().apply(decoded.message, 'sent');
`;

/** Strings of each library that outlive minifying. */
const MARKS = { React: 'react.transitional.element', Dexie: 'DatabaseClosed', zod: '$ZodError' };

let folder: string;
let files: Record<string, Uint8Array>;
const at = (...parts: string[]) => path.join(folder, ...parts);
const textOf = (name: string) => Buffer.from(files[name]).toString();

// One worker takes the whole file, so the packages are made once.
test.describe.configure({ mode: 'default' });

/** The tarball is unpacked as npm would, beside only the dependencies that it declares. No registry is asked. */
test.beforeAll(() => {
  folder = mkdtempSync(path.join(tmpdir(), 'plume café '));
  execFileSync('node', ['--import', 'tsx', 'scripts/package.ts', folder]);
  files = unzipSync(readFileSync(at(`plume-extension-${project.version}.zip`)));
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(path.dirname(at('unzipped', name)), { recursive: true });
    writeFileSync(at('unzipped', name), bytes);
  }
  const installed = at('node_modules', project.name);
  mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['-xzf', at(`${project.name}-${project.version}.tgz`), '-C', installed, '--strip-components=1']);
  for (const name of Object.keys(project.dependencies))
    symlinkSync(path.resolve('node_modules', name), at('node_modules', name), 'junction');
});

test.afterAll(() => rmSync(folder, { recursive: true }));

test('the zip loads with no errors, adds no global to a page, and records', async ({ demo }) => {
  const plume = await Plume.launch({ extension: at('unzipped') });
  try {
    const manager = await plume.context.newPage();
    await manager.goto('chrome://extensions');
    const id = new URL(plume.origin).host;
    await manager.evaluate(async (extensionId) => {
      await chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true });
      await chrome.developerPrivate.updateExtensionConfiguration({ extensionId, errorCollection: true });
    }, id);

    // Its start is run again, now that errors are collected.
    await plume.stopWorker();

    const page = await plume.record(`${demo.url}/products`);
    await createProduct(page, 'Widget');
    expect(await plume.sentences()).toContain('Click button "Save Product"');
    for (const name of ['popup', 'side-panel']) {
      await page.goto(`${plume.origin}/src/ui/${name}.html`);
      await expect(page.locator('body')).toContainText('new product');
    }
    const info = () => manager.evaluate((extensionId) => chrome.developerPrivate.getExtensionInfo(extensionId), id);
    expect(await info()).toMatchObject({
      state: 'ENABLED',
      installWarnings: [],
      manifestErrors: [],
      runtimeErrors: [],
    });
    await plume.bridge.evaluate(() => void chrome.tabs.get(1, () => undefined));
    await expect.poll(async () => (await info()).runtimeErrors, 'an error would be seen').toHaveLength(1);

    // Plume has no access to the second host. Both are secure contexts, so Chrome gives them the same globals.
    const probe = `<script>
      const names = [window, document, navigator, Window.prototype, Object.prototype].flatMap(Reflect.ownKeys);
      const tapped = !document.dispatchEvent(new CustomEvent('plume:tap-command', { cancelable: true }));
      document.title = JSON.stringify({ names: names.map(String).sort(), tapped });
    </script>`;
    await page.route('**/probe', (route) => route.fulfill({ contentType: 'text/html', body: html(probe) }));
    const probed = async (origin: string) => (await page.goto(`${origin}/probe`), JSON.parse(await page.title()));
    const plain = await probed('https://plain.test');
    expect(plain.tapped).toBe(false);
    expect(await probed(demo.url)).toEqual({ names: plain.names, tapped: true });
  } finally {
    await plume.browser.close();
  }
});

test('the scripts that go into pages hold no React, Dexie or zod', () => {
  const injected = JSON.parse(textOf('manifest.json')).content_scripts.flatMap(({ js }) => js);
  const holders = (mark: string) =>
    Object.keys(files).filter((name) => name.endsWith('.js') && textOf(name).includes(mark));
  expect(injected).toHaveLength(3);
  for (const [library, mark] of Object.entries(MARKS)) {
    expect(holders(mark), `${library} is known by its mark`).not.toEqual([]);
    expect(
      holders(mark).filter((name) => injected.includes(name)),
      library,
    ).toEqual([]);
  }
});

test('the zip and the tarball hold the licences', () => {
  const notices = textOf('THIRD-PARTY-LICENSES.txt');
  for (const text of ['Mozilla Public License', 'Apache License', '\nscheduler ']) expect(notices).toContain(text);
  expect(readFileSync(at('node_modules', project.name, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8')).toBe(notices);
  expect(readFileSync(at('node_modules', project.name, 'LICENSE'), 'utf8')).toBe(textOf('LICENSE'));
});

test('the command in the tarball records, exports and replays', async ({ demo }) => {
  const plume = ['node', at('node_modules', project.name, project.bin.plume)];
  const output = async (...args: string[]) => {
    const run = start([...plume, ...args], folder);
    expect(await run.exited, run.output).toBe(0);
    return run.output;
  };
  expect(await output('--version')).toBe(`${project.version}\n`);
  expect(await output('--help')).toMatch(/record.*export.*replay.*inspect/s);

  const file = 'crème brûlée.flow.json';
  const command = [...plume, 'record', `${demo.url}/products`, '--out', file, '--headless'];
  const { stop, exited, page } = await startRecord(command, folder);
  await createProduct(page, 'Widget').finally(() => stop());
  expect(await exited).toBe(0);
  expect(await output('export', file, '--app', 'shop')).toContain('|> fill_in("Name", with: "Widget")');
  demo.reset({ firstId: 700 });
  expect(await output('replay', file, '--headless')).toContain('1 passed, 0 failed');
  expect(demo.events.filter(({ name }) => name === 'save')).toHaveLength(1);
});

test('the library has its promised exports, and types under either resolution', async () => {
  test.slow();
  const script = `
    import { readFileSync } from 'node:fs';
    import * as plume from 'plume-recorder';
    const flow = plume.parseFlow(readFileSync(process.argv[1], 'utf8'));
    console.log(Object.keys(plume).join(' '));
    console.log(plume.decodeFrame('[null,"1","phoenix","heartbeat",{}]', 'sent').message.event);
    console.log(plume.exportFlows([flow], { target: 'playwright' }).code);`;
  const flow = path.resolve('fixtures/gauntlet/flows/crud.flow.json');
  const lines = execFileSync('node', ['--input-type=module', '-e', script, flow], { cwd: folder, encoding: 'utf8' });
  expect(lines.split('\n').slice(0, 2)).toEqual([EXPORTS, 'heartbeat']);
  expect(lines).toContain('await page.goto(');

  const check = async (source: string, flags: string) => {
    writeFileSync(at('consumer.mts'), source);
    const tsc = ['node', path.resolve('node_modules/typescript/bin/tsc'), 'consumer.mts', '--noEmit', '--strict'];
    const run = start([...tsc, ...flags.split(' ')], folder);
    expect(await run.exited, run.output).toBe(0);
  };
  // The declarations themselves are checked once, under the stricter of the two.
  await check(CONSUMER, '--module nodenext --skipDefaultLibCheck');
  await check(MISTAKES, '--module esnext --moduleResolution bundler --skipLibCheck');
});
