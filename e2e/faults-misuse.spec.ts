import { editorTab, flowOf, importFiles, named, sentences } from './support/editor';
import { expect, html, sharedTest as test } from './support/plume';

const MARKUP = '<img src=x id=injected onerror=alert(1)>#{raise "ran"}';
const ESCAPED = MARKUP.replaceAll('<', '&lt;');

/** It learns the recorder's name from the command that the tap gets, so that it can pose as the tap. */
const FORGER = html(`
  <form onsubmit="return false"><label>Name <input name="n"></label><select name="s"><option>a<option>b</select>
  <input type="checkbox" name="c"><button>Save</button></form><p draggable="true" style="height: 300vh">Card</p>
  <script>
    const listeners = [];
    document.addEventListener('plume:tap-command', ({ detail }) => listeners.push(JSON.parse(detail).listener));
    function forgeFrame(direction, frame) {
      const header = JSON.stringify({ kind: 'frame', socket: 's', time: Date.now(), direction });
      for (const name of listeners.filter(Boolean))
        document.dispatchEvent(new CustomEvent('plume:tap:' + name, { detail: header + '\\n' + frame }));
    }
  </script>`);

test.use({
  demoOptions: {
    pages: { '/forger': FORGER, '/markup': html(`<label>${ESCAPED} <input name="n"></label><p>${ESCAPED}</p>`) },
  },
});

test('forged messages and shortcuts start no recording, and get no answer', async ({ plume, demo }) => {
  const page = await plume.open(`${demo.url}/forger`);
  const answers = await page.evaluate(async () => {
    const heard = [];
    addEventListener('message', ({ data }) => data.forged || heard.push(data));
    for (const [channel, type] of [
      ['worker', 'start'],
      ['worker', 'readFlow'],
      ['page', 'begin'],
      ['replay', 'run'],
    ])
      postMessage({ channel, type, request: { url: location.href }, forged: true }, '*');
    const shortcut = { key: 'R', code: 'KeyR', altKey: true, shiftKey: true, bubbles: true };
    document.body.dispatchEvent(new KeyboardEvent('keydown', shortcut));
    await new Promise((resolve) => setTimeout(resolve, 300));
    return heard;
  });
  expect(answers).toEqual([]);
  expect(await plume.bridge.evaluate(() => chrome.storage.local.get('recording'))).toEqual({});
});

test("forged frames, and the trusted events that a page's script can cause, add no step", async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/forger`, { settings: { suggest: false } });
  const heardBy = await page.evaluate(async () => {
    const input = document.querySelector('input')!;
    const deeds = [
      () => input.focus(),
      () => input.blur(),
      () => document.querySelector('[type=checkbox]').click(),
      () => input.form!.requestSubmit(),
      () => scrollTo(0, 500),
      ...['dragstart', 'drop', 'mouseover', 'pointerdown', 'keydown', 'click'].map(
        (type) => () => document.querySelector('p')!.dispatchEvent(new Event(type, { bubbles: true })),
      ),
    ];
    forgeFrame('sent', '["1","1","lv:a","phx_join",{}]');
    forgeFrame('received', '["1","1","lv:a","phx_reply",{"status":"ok","response":{"rendered":{"s":["x"]}}}]');
    for (const deed of deeds) {
      deed();
      for (const type of ['click', 'form', 'keydown', 'focus', 'blur', 'hook'])
        forgeFrame('sent', JSON.stringify(['1', '2', 'lv:a', 'event', { type, event: 'forged', value: 'n=1' }]));
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    return listeners.filter(Boolean).length;
  });
  expect(heardBy).toBeGreaterThan(0);
  await page.getByLabel('Name').fill('real');
  expect(await plume.sentences()).toEqual(['Visit /forger', 'Fill in "Name" with "real"']);
});

test("a page's execCommand, whose input event is trusted, adds no step", async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/forger`);
  await page.getByLabel('Name').evaluate((input) => (input.focus(), document.execCommand('insertText', false, 'a')));
  await expect(page.getByLabel('Name')).toHaveValue('a');
  expect(await plume.sentences()).toEqual(['Visit /forger']);
});

test('the overlay and the assertion menu show markup as text', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/markup`);
  await page.locator('input').fill(MARKUP);
  await expect.poll(() => plume.overlayText(page)).toMatch(/^Recording: Fill in "<img src=x.* with "<img src=x/);
  await plume.ask('assert', { asserting: true });
  await expect.poll(() => plume.overlayText(page)).toContain('Click an element');
  await page.locator('p').click();
  await expect.poll(() => plume.overlayText(page)).toContain('<img src=x');
});

test('an imported flow or recording that would open a script or a file is refused whole', async ({ plume }) => {
  const page = await editorTab(plume);
  const upload = { type: 'upload', target: named('File'), files: ['../secret.txt'] };
  const refused = [
    [flowOf('a', [{ type: 'visit', path: 'javascript:alert(1)' }]), 'Step 1, "path"'],
    [flowOf('a', [], { baseUrl: 'file:///notes.txt' }), '"baseUrl"'],
    [flowOf('a', [upload]), 'holds no file named'],
    [{ title: 'a', steps: [{ type: 'navigate', url: 'file:///notes.txt' }] }, 'opens only web pages'],
  ] as const;
  for (const [content, message] of refused) {
    await importFiles(page, content);
    await expect(page.getByRole('alert')).toContainText(message);
    await expect(page.getByRole('alert')).toContainText('Nothing was imported');
  }
  await expect(sentences(page)).toHaveCount(0);
});
