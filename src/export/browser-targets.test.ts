import { describe, expect, test } from 'vitest';
import { formattedHtml } from '../flow/rich-text';
import { exportFlows, findTarget } from '.';
import { settingsOf } from './settings';
import { flowOf, written } from './testing/flows';

const open = { type: 'visit', path: '/' } as const;
const reasons = (...given: Parameters<typeof exportFlows>) =>
  exportFlows(...given).refusals.map(({ reason }) => reason);

describe('phoenix-test-playwright', () => {
  const flow = flowOf([
    open,
    { type: 'assert_has', selector: '#terms', checked: true },
    { type: 'assert_has', selector: '#size', selected: 'Large' },
  ]);
  const codeFor = (version: string) =>
    exportFlows([flow], { target: 'phoenix-test-playwright', versions: { phoenix_test_playwright: version } }).code;

  test('before 0.15 gets no option that it would ignore', () => {
    expect(codeFor('0.14.0')).not.toMatch(/checked: true|selected:/);
    expect(codeFor('0.14.0')).toMatch(/#terms >> internal:and=":checked"[^]*option:checked:text-is\(.*Large/);
  });

  test('from 0.15 takes the options', () => {
    expect(codeFor('0.15.0')).toMatch(/checked: true[^]*selected: "Large"/);
  });
});

describe.each(['htmldriver', 'htmldriver-0.4'])('%s', (target) => {
  const away = 'https://example.com/terms';

  test('refuses another site, by a visit or a link', () => {
    const link = {
      type: 'click_link',
      target: written('Terms'),
      events: [{ type: 'request', method: 'get', path: away }],
    };
    expect(reasons([flowOf([open, link as never, { type: 'visit', path: away }])], { target })).toEqual(
      Array(2).fill('It leaves the app for https://example.com.'),
    );
  });

  test("takes a whole address of the app's own", () => {
    const { code, refusals } = exportFlows([flowOf([{ type: 'visit', path: 'http://localhost:4000/a' }])], { target });
    expect([code, refusals]).toEqual([expect.stringContaining('"/a"'), []]);
  });
});

test.each([
  ['phoenix-test-playwright', /playwright install chromium/],
  ['playwright', /playwright install chromium/],
  ['wallaby', /chromedriver[^]*assets\.build[^]*connect_info: \[:user_agent[^]*Sandbox\.allow/],
  ['hound', /before ExUnit\.start[^]*chromedriver --port/],
])('the set-up lines of %s leave out no step', (target, steps) => {
  expect(JSON.stringify(findTarget(target).library?.install(settingsOf([flowOf([open])], {})))).toMatch(steps);
});

describe('a subdomain behind basic authentication', () => {
  const basicAuth = { username: 'staff', password: { $secret: 'password' } };
  const flow = flowOf([{ ...open, basicAuth }], { baseUrl: 'http://acme.localhost:4000' });

  test.each([
    ['phoenix-test', /encode_basic_auth\("staff", @password\)[^]*"http:\/\/acme\.localhost\/"/],
    ['live-view-test', /encode_basic_auth\("staff", @password\)[^]*"http:\/\/acme\.localhost\/"/],
    ['playwright', /httpCredentials: { username: "staff", password: PLUME_PASSWORD }/],
    ...['wallaby', 'hound', 'phoenix-test-playwright'].map(
      (target) => [target, /host: "acme\.localhost",\s+userinfo: userinfo\(\["staff", @password\]\)/] as const,
    ),
  ])('is reached by %s', (target, code) => {
    expect(exportFlows([flow], { target })).toMatchObject({ refusals: [], code: expect.stringMatching(code) });
  });

  test.each(['htmldriver', 'phoenix-test-jsdom', 'chrome-recorder'])('is refused by %s', (target) => {
    expect(reasons([flow], { target })).toEqual([expect.stringContaining('basic authentication')]);
  });
});

describe('formatted text', () => {
  test('is kept while it says what the value does', () => {
    const html = '<p>A &amp; <a href="https://example.com" class="x">b</a></p>';
    expect([formattedHtml({ value: 'A & b', html }), formattedHtml({ value: 'A & c', html })]).toEqual([
      html,
      undefined,
    ]);
  });

  test.each([
    '<img src="/x" onerror="ran()">a',
    '<img src=x onerror=ran()>a',
    '<a href="&#106;avascript:ran()">a</a>',
    '<script></script>a',
    '<b phx-click="delete">a</b>',
    '<b style="background: url(//example.com)">a</b>',
  ])('%s from a flow file reaches no test', (html) => {
    const flow = flowOf([open, { type: 'fill_in', target: written('Body'), value: 'a', html }]);
    expect(exportFlows([flow], { target: 'playwright' }).code).toContain('.fill("a")');
  });
});
