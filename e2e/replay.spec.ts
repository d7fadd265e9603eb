import { stepSentence } from '../src/flow/sentence';
import { expect, settled } from './support/plume';
import {
  act,
  askRunner,
  CREATE_PRODUCT,
  flowOf,
  recordCreation,
  replay,
  step,
  storedRun,
  test,
  underLatency,
  verdict,
} from './support/replay';
import type { Demo } from './demo/server';

const PASSED = { outcome: 'passed' };
const eventNames = (demo: Demo) =>
  demo.events.filter(({ type }) => !['http', 'join', 'patch'].includes(type)).map(({ name }) => name);

test('replays a recorded flow under latency, with other record ids', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/products`);
  page.on('dialog', (dialog) => (dialogs++ === 0 ? dialog.dismiss() : dialog.accept()));
  let dialogs = 0;
  await act(
    page,
    () => page.click('text=New Product'),
    () => page.getByLabel('Name').fill('Kite'),
    () => page.getByLabel('Description').fill('Flies'),
    () => page.waitForTimeout(350),
    () => page.getByLabel('Price').fill('12'),
    () => page.getByLabel('Category').press('ArrowDown'),
    () => page.getByLabel('In stock').check(),
    () => page.getByLabel('Price').press('Enter'),
    () => page.click('#products td >> nth=0'),
    () => page.goBack(),
    () => page.click('#products >> text=Delete'),
    () => page.click('#products >> text=Delete'),
    () => page.goto(`${demo.url}/upload`),
  );
  const flow = await plume.stop();
  const recorded = eventNames(demo);
  const saved = demo.events.find(({ name }) => name === 'save')?.value;
  await page.close();

  demo.reset({ firstId: 700, latency: { seed: 1, maxMs: 150 } });
  expect(await verdict(plume, flow)).toBe('passed');
  expect(eventNames(demo)).toEqual(recorded);
  expect(demo.events.find(({ name }) => name === 'save')?.value).toEqual(saved);
  expect(demo.events.some(({ path }) => path === '/products/700')).toBe(true);

  demo.reset({ latency: undefined, broken: ['delete'] });
  expect(await replay(plume, flow, { timeout: 500 })).toMatchObject({ outcome: 'failed' });
});

test('under random latency, gives no false failure and fails a broken app', async ({ plume, demo }) => {
  const flow = await recordCreation(plume, demo);
  expect(await underLatency(plume, demo, flow, [1, 2, 3, 4])).toEqual(Array(4).fill('passed'));
  expect(await underLatency(plume, demo, flow, [5], ['save'])).toEqual([
    expect.stringContaining('stayed on /products/new'),
  ]);
});

test('logs in with a given secret, and uploads a file', async ({ plume, demo }) => {
  demo.reset({ password: 'the real password' });
  const login = [
    step.visit('/login'),
    step.fill('Email', 'ada@example.com'),
    step.fill('Password', { $secret: 'password' }),
    step.button('Log in'),
    { type: 'assert_path', path: '/products' },
  ];
  const upload = { type: 'upload', target: { name: 'file', css: 'input[type=file]' }, files: ['kite.png'] };
  const flow = flowOf(demo.url, [...login, step.visit('/upload')]);
  flow.files['kite.png'] = { type: 'image/png', base64: Buffer.alloc(200_000).toString('base64') };
  flow.steps.push(
    { id: 'u', ...upload } as never,
    { id: 's', type: 'submit' },
    { id: 'h', type: 'assert_has', selector: '#flash-info' },
  );
  expect(await replay(plume, flow, { timeout: 700 })).toMatchObject({ outcome: 'failed', stepId: '5' });
  expect(await verdict(plume, flow, { secrets: { password: 'the real password' } })).toBe('passed');
  expect(await plume.bridge.evaluate(async () => JSON.stringify(await chrome.storage.session.get()))).not.toContain(
    'real',
  );
});

test('records and replays a hover menu, a drag, keys, a late result and a reconnect', async ({ plume, demo }) => {
  const page = await plume.record(`${demo.url}/board`);
  const tabId = await plume.tabIdOf(page);
  const reconnect = (id: number) => chrome.tabs.sendMessage(id, { channel: 'player', type: 'recordReconnect' });
  await act(
    page,
    () => page.hover('#arrange .btn'),
    () => page.click('text=Sort A to Z'),
    () => page.dragAndDrop('#cards li >> nth=0', '#cards li >> nth=2'),
    () => page.goto(`${demo.url}/notes`),
    () => page.fill('#heading', 'Plans'),
    () => page.click('#tag'),
    () => page.fill('#tag', 'kites'),
    () => page.press('#tag', 'Enter'),
    () => page.getByLabel('Draft').fill('two words'),
    () => page.waitForSelector('text=Saved: two words'),
    () => page.click('text=Count words'),
    () => page.waitForSelector('text=Words: 2'),
    () => plume.bridge.evaluate(reconnect, tabId),
  );
  const flow = await plume.stop();
  expect(flow.steps.filter((each) => !('suggested' in each)).map(stepSentence)).toEqual([
    'Visit /board',
    'Hover over "Arrange"',
    'Click button "Sort A to Z"',
    'Drag "Count the stock" to "Photograph the kites"',
    'Visit /notes',
    'Fill in "Heading" with "Plans"',
    'Leave "Heading"',
    'Fill in "Tag" with "kites"',
    'Press Enter in "Tag"',
    'Fill in "Draft" with "two words"',
    'Click button "Count words"',
    'Drop the socket and reconnect',
  ]);
  const recorded = eventNames(demo);
  const order = demo.store.cards?.map(({ title }) => title);
  await page.close();

  demo.reset({ firstId: 500 });
  flow.steps.push(
    { id: 'kept', type: 'assert_has', selector: '#saved-draft', text: 'two words' },
    { id: 'lost', type: 'assert_has', selector: '#note-heading', text: 'Untitled' },
  );
  expect(await verdict(plume, flow)).toBe('passed');
  expect(eventNames(demo)).toEqual(recorded);
  expect(demo.store.cards?.map(({ title }) => title)).toEqual(order);
});

test.describe('on plain pages', () => {
  const pages = {
    '/menu': `<style>.open .list { display: block } .list { display: none }</style>
      <div id="one" onmouseenter="this.className = 'open'"><button>Tools</button><div class="list"><button onclick="out.textContent += prompt('Name?')">Rename</button></div></div>
      <p id="out"></p><iframe src="/inner"></iframe><div id="host"></div><a href="/inner" target="_blank">More</a>
      <script>host.attachShadow({ mode: 'open' }).innerHTML = '<div contenteditable id="editor">old</div>'</script>`,
    '/inner': `<button onclick="this.textContent = confirm('Sure?') ? 'yes' : 'no'">Ask</button>`,
  };
  test.use({ demoOptions: { pages } });

  test('replays a script menu, dialogs, a frame, a shadow root and a new tab', async ({ plume, demo }) => {
    const page = await plume.record(`${demo.url}/menu`);
    page.on('dialog', (dialog) => (dialog.type() === 'prompt' ? dialog.accept('Ada') : dialog.dismiss()));
    await act(
      page,
      () => page.hover('text=Tools'),
      () => page.click('text=Rename'),
      () => page.frameLocator('iframe').locator('button').click(),
      () => page.fill('#editor', 'new text'),
    );
    const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('text=More')]);
    popup.on('dialog', (dialog) => dialog.accept());
    await act(
      popup,
      () => popup.waitForTimeout(200),
      () => popup.click('button'),
    );
    const flow = await plume.stop();
    expect(flow.steps.map(stepSentence)).toContain('Hover over "Tools"');
    await Promise.all([page.close(), popup.close()]);

    const inBrowser = { type: 'assert_has', place: 'script' } as const;
    flow.steps.push(
      { id: 'a', ...inBrowser, selector: 'button', text: 'yes', tab: 2 },
      { id: 'b', ...inBrowser, selector: '#out', text: 'Ada' },
      { id: 'c', ...inBrowser, selector: 'button', text: 'no', frames: ['iframe'] },
      { id: 'd', ...inBrowser, selector: '#editor', text: 'new text', exact: true, hosts: ['#host'] },
    );
    expect(await verdict(plume, flow)).toBe('passed');
  });
});

test.describe('over long poll', () => {
  const pages = { '/start': '<a href="/contact">Write</a> <a href="/start" download="copy.html">Save</a>' };
  test.use({ demoOptions: { transport: 'longpoll', pages } });

  test('goes on after a download, a reload, and back and forward over page loads', async ({ plume, demo }) => {
    const path = (to: string) => ({ type: 'assert_path', path: to });
    const flow = flowOf(demo.url, [
      ...[step.visit('/start'), step.link('Save'), step.link('Write'), path('/contact')],
      ...[{ type: 'back' }, path('/start'), { type: 'forward' }, path('/contact')],
      ...[step.visit('/notes'), step.button('Add one'), step.has('#counter', 'Count: 1')],
      ...[{ type: 'reload' }, step.button('Add one'), step.has('#counter', 'Count: 1')],
      ...[{ type: 'reconnect' }, step.has('#counter', 'Count: 0'), ...CREATE_PRODUCT],
    ]);
    expect(await verdict(plume, flow)).toBe('passed');
  });
});

test('proposes a repair for a renamed button, and switches nothing by itself', async ({ plume, demo }) => {
  const steps = CREATE_PRODUCT.with(4, step.button('Save the Product'));
  const { failure, stepId } = await replay(plume, flowOf(demo.url, steps), { timeout: 400 });
  expect(stepId).toBe('5');
  expect(eventNames(demo)).not.toContain('save');
  expect(failure).toMatchObject({
    sought: 'click_button("Save the Product")',
    near: expect.arrayContaining(['<button> Save Product']),
    messages: [expect.stringContaining('validate'), expect.stringContaining('reply')],
    repairs: [{ summary: 'click_button("Save Product")' }],
  });
  expect(await verdict(plume, flowOf(demo.url, steps.with(4, failure!.repairs[0].step)))).toBe('passed');
});

test('fails when the LiveView crashes, and when the page is missing', async ({ plume, demo }) => {
  const crash = await replay(plume, flowOf(demo.url, [step.visit('/notes'), step.button('Crash the view')]));
  expect(crash.failure?.message).toContain('crashed');
  const missing = await replay(plume, flowOf(demo.url, [step.visit('/nowhere')]));
  expect(missing.failure?.message).toContain('status 404');
});

test('does each step once, however often the worker is stopped', async ({ plume, demo }) => {
  demo.reset({ latency: { seed: 2, maxMs: 120 } });
  const again = [
    step.visit('/notes'),
    step.button('Add one'),
    step.button('Add one'),
    step.has('#counter', 'Count: 2'),
  ];
  const flowId = await askRunner(plume, 'add', { flow: flowOf(demo.url, [...again, ...CREATE_PRODUCT, ...again]) });
  await askRunner(plume, 'run', { flowIds: [flowId] });
  for (const done of [1, 4, 8, 11]) {
    await expect
      .poll(async () => (await storedRun(plume))?.flows[0].done, { intervals: [10] })
      .toBeGreaterThanOrEqual(done);
    await plume.stopWorker();
  }
  await expect.poll(async () => (await storedRun(plume))?.flows[0]).toMatchObject(PASSED);
  expect(
    eventNames(demo)
      .filter((name) => name !== 'validate')
      .join(),
  ).toBe('increment,increment,save,increment,increment');
});

test.describe('in a sandbox', () => {
  const sandbox = { path: '/sandbox', header: 'user-agent' };

  test('leaves no row, and spares other tabs', async ({ plume, demo }) => {
    const other = await plume.open(`${demo.url}/contact`);
    const flow = flowOf(demo.url, [...CREATE_PRODUCT, { ...step.has('#products tr'), count: 1 }]);
    demo.reset();
    for (let round = 0; round < 2; round++) expect(await verdict(plume, flow, { sandbox })).toBe('passed');
    const sent = demo.events.filter(({ path }) => path?.startsWith('/products'));
    expect(new Set(sent.map(({ type }) => type))).toEqual(new Set(['http', 'join', 'form']));
    expect(sent.filter((event) => !event.sandbox)).toEqual([]);
    expect([demo.store.products, demo.sandboxes.size]).toEqual([[], 0]);

    // A failure, a cancel and a closed tab each end the session too.
    const stuck = flowOf(demo.url, [step.visit('/notes'), step.has('#nothing')]);
    expect(await replay(plume, stuck, { sandbox, timeout: 300 })).toMatchObject({ outcome: 'failed' });
    expect(demo.sandboxes.size).toBe(0);
    for (const end of [() => askRunner(plume, 'stop'), () => plume.context.pages().at(-1)!.close()]) {
      const running = replay(plume, stuck, { sandbox, timeout: 60_000 });
      await expect.poll(async () => (await storedRun(plume))?.flows[0]).toMatchObject({ done: 1, total: 2 });
      await expect.poll(() => demo.sandboxes.size).toBe(1);
      await other.reload();
      expect(demo.events.findLast(({ path }) => path === '/contact')?.sandbox).toBeFalsy();
      await end();
      expect((await running).outcome).not.toBe('passed');
      expect(demo.sandboxes.size).toBe(0);
    }
  });

  test('names the fix for a missing route and an expired session', async ({ plume, demo }) => {
    demo.reset({ sandbox: false });
    const missing = await replay(plume, flowOf(demo.url, CREATE_PRODUCT), { sandbox });
    expect(missing.failure?.message).toMatch(/no sandbox route at \/sandbox.*plug Phoenix.Ecto.SQL.Sandbox/);
    demo.reset({ sandbox: { timeoutMs: 1 } });
    const expired = await replay(plume, flowOf(demo.url, CREATE_PRODUCT), { sandbox, timeout: 1000 });
    expect(expired.failure?.message).toMatch(/expired.*15 s by default.*timeout:/);
  });

  test('records and replays two users who share it', async ({ plume, demo }) => {
    const ada = await plume.record(`${demo.url}/chat`, { sandbox });
    const say = (page: typeof ada, name: string, text: string) =>
      act(
        page,
        () => page.getByLabel('Your name').fill(name),
        () => page.getByLabel('Message').fill(text),
        () => page.click('text=Send'),
      );
    await settled(ada);
    await say(ada, 'Ada', 'Anyone here?');
    const opened = plume.context.waitForEvent('page');
    await plume.bridge.evaluate((url) => chrome.windows.create({ url, incognito: true }), `${demo.url}/chat`);
    const bo = await opened;
    await bo.waitForSelector('text=Anyone here?');
    await act(bo, () => bo.waitForTimeout(200));
    await say(bo, 'Bo', 'I am');
    await say(ada, 'Ada', 'Welcome');
    const flow = await plume.stop();
    await Promise.all([ada.close(), bo.close()]);
    expect(flow.steps.map(stepSentence)).toContain('Visit /chat as "second"');
    expect([demo.store.messages, demo.sandboxes.size]).toEqual([[], 0]);

    for (const [at, text] of ['Anyone here?', 'I am', 'Welcome'].entries())
      flow.steps.push({ id: text, type: 'assert_has', selector: '#messages li', at: at + 1, text, session: 'second' });
    expect(await verdict(plume, flow, { sandbox })).toBe('passed');
    expect([demo.store.messages, demo.sandboxes.size]).toEqual([[], 0]);
  });
});

test('gives the second user cookies of their own', async ({ plume, demo }) => {
  const flow = flowOf(demo.url, [
    step.visit('/login'),
    step.fill('Email', 'ada@example.com'),
    step.fill('Password', { $secret: 'password' }),
    step.button('Log in'),
    step.visit('/chat'),
    { ...step.visit('/chat'), session: 'second' },
    { ...step.has('label', 'Your name'), session: 'second' },
    step.has('p', 'You write as ada@example.com'),
  ]);
  expect(await verdict(plume, flow)).toBe('passed');
});
