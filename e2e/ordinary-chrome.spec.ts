import { expect, html, test } from './support/ordinary';

const pages = {
  '/cached': html(`<script>addEventListener('pageshow', (event) => (window.wasCached = event.persisted))</script>`),
  '/popup': html(`<script>window.wasBlocked = window.open('/cached') === null</script>`),
  '/rules': html(`<a href="/early">On</a>
    <script type="speculationrules">{"prerender": [{"urls": ["/early"]}]}</script>`),
  '/early': html(`<script>if (document.prerendering) localStorage.prerendered = 'yes'</script>Early`),
};

test.use({ demoOptions: { pages } });

test('the ordinary browser caches for Back, blocks popups, prerenders and hides pages', async ({ ordinary, demo }) => {
  const page = await ordinary.open(`${demo.url}/cached`);
  await page.goto(`${demo.url}/popup`);
  expect(await page.evaluate('wasBlocked')).toBe(true);
  await page.goBack();
  await expect.poll(() => page.evaluate('wasCached')).toBe(true);

  await page.goto(`${demo.url}/rules`);
  await expect.poll(() => page.evaluate('localStorage.prerendered')).toBe('yes');
  await Promise.all([page.waitForNavigation(), page.click('a')]);
  expect(await page.evaluate('performance.getEntriesByType("navigation")[0].activationStart')).toBeGreaterThan(0);

  await ordinary.bridge.evaluate(() => chrome.windows.update(chrome.windows.WINDOW_ID_CURRENT, { state: 'minimized' }));
  await expect.poll(() => page.evaluate('document.hidden')).toBe(true);
});
