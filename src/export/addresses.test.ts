import { describe, expect, test } from 'vitest';
import { mailboxSteps } from '../flow/dev-routes';
import { withLiteral, withLiterals } from '../flow/literals';
import { exportFlows } from '.';
import { addressWarnings } from './check-addresses';
import { flowOf, written } from './testing/flows';

const load = (path: string, pattern?: string) => ({ path, pattern, live: true, by: 'load' as const });
const reasons = (...given: Parameters<typeof exportFlows>) =>
  exportFlows(...given).refusals.map(({ reason }) => reason);

describe('a visit that was redirected', () => {
  test('opens what the person opened, whatever record it led to', () => {
    const flow = flowOf([{ type: 'visit', path: '/', lands: load('/rooms/6', '/rooms/*') }]);
    expect(exportFlows([flow]).code).toContain('visit(conn, "/")');
  });

  test("does not pin a record's id", () => {
    const flow = flowOf([{ type: 'visit', path: '/rooms/612', pattern: '/rooms/*', lands: load('/log-in') }]);
    expect(reasons([flow])).toEqual([expect.stringContaining('holds the id of a record')]);
  });
});

describe('a number in a route', () => {
  const [path, pattern] = ['/books/412/chapters/3', '/books/*/chapters/*'];
  const flow = flowOf([{ type: 'visit', path, pattern, lands: load(path, pattern) }]);

  test.each([[['412', '3']], [[path]], [['/books/412/', '3']]])('is literal when named by %j', (literals) => {
    expect(reasons([flow])).toHaveLength(1);
    expect(exportFlows([withLiterals(flow, literals)]).code).toContain(`visit(conn, "${path}")`);
  });

  test('leaves the other numbers ids, and can be made an id again', () => {
    const [step] = withLiterals(flow, ['3']).steps;
    expect(step).toMatchObject({ pattern: '/books/*/chapters/3', lands: { pattern: '/books/*/chapters/3' } });
    expect(withLiteral(step!, path, false)).toEqual(flow.steps[0]);
  });

  test.each(['41', '/books/41', '/books'])('%s is in no address', (literal) => {
    expect(() => withLiterals(flow, [literal])).toThrow(`has "${literal}"`);
  });
});

describe('a flow through the mailbox', () => {
  const link = '/users/log-in/*';
  const flow = flowOf([
    { type: 'visit', path: '/users/log-in', lands: load('/users/log-in') },
    { type: 'click_link', target: written('the mailbox page'), lands: load('/dev/mailbox/*') },
    { type: 'click_link', target: { name: 'Log in', css: 'a', frames: ['#html-mail'] } },
    { type: 'visit', path: link, pattern: link, token: true, lands: load(link, link) },
    { type: 'click_button', target: written('Confirm'), page: load(link, link) },
  ]);

  test('has its steps there known, also in a frame', () => {
    expect([...mailboxSteps(flow.steps)].map(({ id }) => id)).toEqual(['2', '3']);
  });

  test('never visits the address with its token masked', () => {
    expect(reasons([{ ...flow, setup: ['create_user'] }])).toContainEqual(expect.stringContaining('held a token'));
  });
});

test('another development route gets a warning', () => {
  const flow = flowOf([
    { type: 'visit', path: '/dev/dashboard/home' },
    { type: 'visit', path: '/developers' },
  ]);
  expect(addressWarnings([flow], { language: 'elixir' })).toEqual([
    expect.stringMatching(/\/dev\/dashboard only.*dev_routes/),
  ]);
});

describe('a subdomain', () => {
  const steps = ['/team', 'http://localhost:4000/', 'http://beta.localhost:4000/team?a=1'];
  const flow = flowOf(
    steps.map((path) => ({ type: 'visit', path })),
    { baseUrl: 'http://acme.localhost:4000' },
  );

  test.each(['phoenix-test', 'live-view-test'])('is the host of each request in %s', (target) => {
    expect(exportFlows([flow], { target }).code.match(/"http[^"]*"/g)).toEqual([
      '"http://acme.localhost/team"',
      '"http://localhost/"',
      '"http://beta.localhost/team?a=1"',
    ]);
  });

  test('on another port is another app', () => {
    const other = flowOf([{ type: 'visit', path: 'http://acme.localhost:8025/' }]);
    expect(reasons([other])).toEqual(['It leaves the app for http://acme.localhost:8025.']);
  });
});
