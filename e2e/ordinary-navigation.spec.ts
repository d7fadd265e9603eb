import { stepSentence } from '../src/flow/sentence';
import { startSite } from './gestures/site';
import { expect, type OrdinaryChrome, settled, test } from './support/ordinary';

const QUIET = { settings: { suggest: false } };
const sentences = (chrome: OrdinaryChrome) => expect.poll(async () => (await chrome.flow()).steps.map(stepSentence));

test('back and forward to a LiveView in the cache are one step each, though it reloads', async ({ ordinary, demo }) => {
  const page = await ordinary.record(`${demo.url}/products`, QUIET);
  const load = "performance.getEntriesByType('navigation')[0].type";
  const expected = ['Visit /products'];
  const move = async (act: () => Promise<unknown>, path: string, sentence: string) => {
    const origin = await page.evaluate('performance.timeOrigin');
    await act();
    const state = `performance.timeOrigin !== ${origin} && [${load}, location.pathname].join()`;
    await expect.poll(() => page.evaluate(state).catch(() => false)).toBe(`reload,${path}`);
    await settled(page);
    expected.push(sentence);
    await sentences(ordinary).toEqual(expected);
  };
  await page.goto(`${demo.url}/notes`);
  await settled(page);
  expected.push('Visit /notes');
  await sentences(ordinary).toEqual(expected);
  await move(() => page.evaluate('history.back()'), '/products', 'Go back to /products');
  await move(() => page.evaluate('history.forward()'), '/notes', 'Go forward to /notes');
  await move(() => page.reload(), '/notes', 'Reload the page');
  const flow = await ordinary.stop();
  expect(flow.steps.map(stepSentence)).toEqual(expected);
  expect(await ordinary.verdict(flow)).toBe('passed');
});

test('a prerendered page is no visit', async ({ ordinary }) => {
  const site = await startSite();
  const page = await ordinary.record(`${site.url}/report`, QUIET);
  await page.goto(`${site.url}/rules`);
  await expect.poll(() => page.evaluate('localStorage.prerendered')).toBe('yes');
  await sentences(ordinary).toEqual(['Visit /report', 'Visit /rules']);
  await page.click('#on');
  await expect.poll(async () => (await ordinary.flow()).steps[2]).toMatchObject({ lands: { path: '/early' } });
  expect((await ordinary.sentences()).slice(2)).toEqual(['Click link "On"']);
  await site.close();
});

test('a form for a new tab opens one, also where popups are blocked', async ({ ordinary }) => {
  const site = await startSite();
  const page = await ordinary.record(`${site.url}/tabs`, QUIET);
  await page.type('#year', '7');
  await page.click('#print');
  const tab = await (await ordinary.browser.waitForTarget((target) => target.url().includes('/report'))).asPage();
  await expect.poll(async () => (await ordinary.flow()).steps[2]).toMatchObject({ lands: { by: 'tab' }, status: 200 });
  await tab.click('#approve');
  await page.bringToFront();
  await page.click('#stay');
  const flow = await ordinary.stop();
  expect(flow.steps.slice(2).map(stepSentence)).toEqual([
    'Click button "Print"',
    'Click button "Approve" in tab 2',
    'Click button "Stay"',
  ]);
  const check = {
    id: 'out',
    type: 'assert_has',
    selector: '#out',
    place: 'script',
    text: 'approved?year=7',
    tab: 2,
  } as const;
  expect(await ordinary.verdict({ ...flow, steps: [...flow.steps, check] })).toBe('passed');
  await site.close();
});
