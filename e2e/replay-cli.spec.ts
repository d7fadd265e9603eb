import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { JSDOM } from 'jsdom';
import { serializeFlow } from '../src/flow/flow-file';
import { startDemo } from './demo/server';
import { expect, test } from './support/plume';
import { CREATE_PRODUCT, flowOf, step } from './support/replay';

function plume(args: string[], env = {}) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile(
      'node',
      ['lib/plume.js', 'replay', ...args],
      { env: { ...process.env, ...env } },
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

function write(name: string, steps: object[]) {
  const file = test.info().outputPath(`${name}.flow.json`);
  writeFileSync(file, serializeFlow(flowOf('http://localhost:1', steps, name)));
  return file;
}

test('prints a line per step, starts each flow logged out, explains a failure and writes JUnit XML', async ({
  demo,
}, info) => {
  demo.reset({ password: 'from the shell', sandbox: { timeoutMs: 600_000 } });
  const files = [
    write('login', [
      step.visit('/login'),
      step.fill('Email', 'ada@example.com'),
      step.fill('Password', { $secret: 'password' }),
      step.button('Log in'),
      step.has('#flash-info', 'Welcome'),
      { type: 'open_browser' },
    ]),
    write('renamed', [
      step.visit('/chat'),
      step.fill('Your name', 'Bo'),
      { ...step.link('x'), disabled: true },
      step.button('Send <it>'),
    ]),
    write('create', CREATE_PRODUCT),
  ];
  const junit = info.outputPath('junit.xml');
  const flags = ['--headless', '--base-url', demo.url, '--junit', junit, '--timeout', '3000', '--sandbox', '/sandbox'];
  const { code, stdout, stderr } = await plume([...files, ...flags, '--snapshots', info.outputDir], {
    PLUME_PASSWORD: 'from the shell',
  });

  expect(stdout).toContain('  ok   3. Fill in "Password" with the secret password\n');
  expect(stdout).toContain('  ok   2. Fill in "Your name" with "Bo"\n  FAIL 4. Click button "Send <it>"\n');
  expect(stdout).toMatch(/2 passed, 1 failed\n$/);
  expect(stderr).toMatch(/Step 4.*Sought: click_button\("Send <it>"\).*Near matches:\s+<button> Send.*compose/s);
  expect(code).toBe(1);
  expect([demo.store.products, demo.sandboxes.size]).toEqual([[], 0]);
  expect(readFileSync(info.outputPath('login-step-6.html'), 'utf8')).toContain('Welcome');
  expect(readFileSync(info.outputPath('renamed-step-4.html'), 'utf8')).toContain('value="Bo"');

  const { document } = new JSDOM(readFileSync(junit, 'utf8'), { contentType: 'text/xml' }).window;
  const cases = [...document.querySelectorAll('testcase')];
  expect(
    cases.map((each) => [each.getAttribute('name'), each.querySelector('failure')?.getAttribute('message')]),
  ).toEqual([
    ['login', undefined],
    ['renamed', expect.stringContaining('Send <it>')],
    ['create', undefined],
  ]);
});

test('ends with a clear error when the server is not there', async () => {
  const gone = await startDemo();
  await gone.close();
  const { code, stderr } = await plume([write('create', CREATE_PRODUCT), '--headless', '--base-url', gone.url]);
  expect(stderr).toContain(`Could not open ${gone.url}/products. Is the app running?`);
  expect(code).toBe(1);
});
