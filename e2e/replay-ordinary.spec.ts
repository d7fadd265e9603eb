import type { Flow } from '../src/flow/flow';
import { behindHttps, hasOpenssl } from './support/https';
import { expect, html, type OrdinaryChrome, test } from './support/ordinary';
import { flowOf, step } from './support/replay';

const inEditor = { unattended: false };

/** As with LiveView's `JS.show`, the second button appears in an animation frame. */
const MENU = html(`<button id="open" onclick="requestAnimationFrame(() => (next.hidden = false))">Open</button>
  <button id="next" hidden onclick="fetch('/menu?done=yes')">Next</button>`);
const GERMAN_LOGIN = html(`<a href="/konto/neu">Konto</a>
  <form><label>Kennwort <input type="password"></label><button>Weiter</button></form>`);
const pages = {
  '/menu': MENU,
  '/anmelden': GERMAN_LOGIN,
  '/geheim': html(`<script>location.replace('/anmelden')</script>`),
};

test.use({ demoOptions: { pages } });

test('a minimised window is brought back when a step needs it drawn', async ({ ordinary, demo }) => {
  const page = await ordinary.open(`${demo.url}/menu`);
  const tabId = await ordinary.tabIdOf(page);
  await ordinary.bridge.evaluate(() => chrome.windows.update(chrome.windows.WINDOW_ID_CURRENT, { state: 'minimized' }));
  await expect.poll(() => page.evaluate('document.hidden')).toBe(true);
  const clicks = ['#open', '#next'].map((css) => ({ type: 'click_button', target: { name: css, css } }));
  const flow = flowOf(demo.url, [step.visit('/menu'), ...clicks]);
  expect(await ordinary.verdict(flow, { tabId })).toBe('passed');
  await expect.poll(() => demo.events.at(-1)?.value).toEqual({ done: 'yes' });
});

test('a flow that logs in replays logged out, each time, and leaves the own login alone', async ({
  ordinary,
  demo,
}) => {
  const login = (email: string) => [
    step.visit('/contact'),
    step.link('Log in'),
    step.fill('Email', email),
    step.fill('Password', { $secret: 'password' }),
    step.button('Log in'),
    step.has('#flash-info', 'Welcome'),
  ];
  expect(await ordinary.verdict(flowOf(demo.url, login('own@example.com')))).toBe('passed');

  // A failure leaves the private window open, and logged in.
  const failing = flowOf(demo.url, [...login('ada@example.com'), step.has('h6')]);
  expect(await ordinary.verdict(failing, { ...inEditor, timeout: 1000 })).toMatch(/^step 7/);
  expect(await ordinary.verdict(flowOf(demo.url, login('ada@example.com')), inEditor)).toBe('passed');

  const page = await ordinary.open(`${demo.url}/products`);
  expect(await page.evaluate('document.body.textContent')).toContain('own@example.com');
});

test('a recording that goes on from a private replay is still the first user', async ({ ordinary, demo }) => {
  const flow = flowOf(demo.url, [step.visit('/contact')]);
  await ordinary.replay(flow, { ...inEditor, privateWindow: true, recordAfter: '1' });
  const target = await ordinary.browser.waitForTarget((each) => each.url().endsWith('/contact'));
  await (await target.asPage()).type('input[type=email]', 'a');
  const { flowId } = await ordinary.bridge.evaluate(async () => (await chrome.storage.local.get()).recording);
  await ordinary.ask('stop');
  const { steps } = await ordinary.ask<Flow>('readFlow', { flowId });
  expect(steps.map(({ type, session }) => [type, session])).toEqual([
    ['visit', undefined],
    ['fill_in', undefined],
  ]);
});

test('a replay that is sent to a login page says so in any language, and offers no repair', async ({
  ordinary,
  demo,
}) => {
  const failureOf = async (path: string) =>
    (await ordinary.replay(flowOf(demo.url, [step.visit(path), step.link('Mein Konto')]), { timeout: 1000 })).failure;
  expect(await failureOf('/geheim')).toMatchObject({
    message: expect.stringContaining('The app sent the replay to a login page, /anmelden, in place of /geheim.'),
    near: [],
    repairs: [],
  });
  expect((await failureOf('/anmelden'))?.message).not.toContain('login page');
});

test('a self-signed certificate is named, and the editor waits for the person to accept it', async ({
  ordinary,
  demo,
}) => {
  test.skip(!hasOpenssl && !process.env.CI, 'needs openssl');
  const secure = await behindHttps(demo.url);
  try {
    const flow = flowOf(secure.url, [step.visit('/products'), step.link('New Product')]);
    expect(await ordinary.verdict(flow)).toContain(`does not trust the certificate of ${secure.url}`);
    await closeWarnings(ordinary);

    const verdict = ordinary.verdict(flow, inEditor);
    await expect.poll(() => goOnFromWarning(ordinary)).toBe(true);
    expect(await verdict).toBe('passed');
    const sandbox = { path: '/sandbox', header: 'user-agent' };
    expect(await ordinary.verdict(flow, { ...inEditor, sandbox })).toBe('passed');
  } finally {
    secure.close();
  }
});

function closeWarnings({ bridge }: OrdinaryChrome) {
  return bridge.evaluate(async () => {
    for (const { id } of await chrome.tabs.query({ url: 'https://localhost/*' })) await chrome.tabs.remove(id!);
  });
}

async function goOnFromWarning({ browser }: OrdinaryChrome) {
  const click = `Boolean(document.querySelector('#proceed-link')?.dispatchEvent(new MouseEvent('click')) !== undefined)`;
  const clicks = (await browser.pages()).map((page) => page.evaluate(click).catch(() => false));
  return (await Promise.all(clicks)).includes(true);
}
