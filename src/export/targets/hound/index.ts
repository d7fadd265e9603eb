import { appSetup, serverConfig, setupCommands } from '../../builders/browser/install';
import { type CookieJar, handOverLogin, logInBrowsers, logsInByCallback } from '../../builders/browser/logins';
import { planMoves, type Tab } from '../../builders/browser/plan';
import * as ex from '../../builders/elixir';
import { assertEventually } from '../../builders/ex-unit/helpers';
import * as install from '../../builders/ex-unit/install';
import { orRefusal } from '../../builders/ex-unit/outcome';
import { exUnitTarget, type ExUnitTest, useCase } from '../../builders/ex-unit/target';
import type { Job, Settings } from '../../target';
import { statementsOf } from './steps';

const { call, raw } = ex;

const focusTab = ex.helper('focus_tab', [
  ex.defp(
    'focus_tab',
    ['index'],
    [
      assertEventually(raw('length(window_handles()) > index')),
      call('focus_window', [call('Enum.at', [call('window_handles'), raw('index')])]),
    ],
  ),
]);

const COOKIE_JAR: CookieJar = {
  params: [],
  prepare: [
    ex.comment('A browser takes a cookie only while it shows a page of that site.'),
    call('navigate_to', [ex.string('/robots.txt')]),
  ],
  setCookie: call('set_cookie', [ex.atomMap({ name: raw('name'), value: raw('value') })]),
};

export const hound = exUnitTarget({
  id: 'hound',
  label: 'Hound',
  summary: 'A Hound test, in a real browser through WebDriver.',
  library: {
    name: 'hound',
    install: (settings) => [
      install.testDependency('hound', '1.1'),
      install.testConfig('config :hound, driver: "chrome_driver", app_port: 4002', ...serverConfig(settings)),
      {
        file: 'test/test_helper.exs, before ExUnit.start()',
        lines: ['{:ok, _} = Application.ensure_all_started(:hound)'],
      },
      setupCommands('# Hound starts no driver, so this must be running during the tests:', 'chromedriver --port=9515'),
      ...appSetup(settings),
    ],
  },
  header: ({ caseTemplate, async }) => [useCase(caseTemplate, async), raw('use Hound.Helpers')],
  setup: (settings) => [
    ex.block(
      'setup',
      [],
      [
        call('Hound.start_session', [], sessionOptions(settings)),
        ex.match('test', call('self')),
        call('on_exit', [ex.fn([], [call('Hound.end_session', [raw('test')])])]),
      ],
    ),
  ],
  test,
});

function test(job: Job, settings: Settings): ExUnitTest {
  const { flow, report } = job;
  const tabs = new Map([[0, 0]]);
  let user = 0;
  const switchTo = (tab: Tab, opening: boolean): ex.Statement[] => {
    const name = sessionName(tab.user);
    const options = tabs.has(tab.user) ? {} : sessionOptions(settings);
    const change = tab.user === user ? [] : [ex.BLANK, call('change_session_to', [name], options)];
    const open = opening && tab.index > 0 ? [call('execute_script', [ex.string('window.open()')])] : [];
    const focus = (tabs.get(tab.user) ?? 0) === tab.index ? [] : [focusTab([ex.number(tab.index)])];
    user = tab.user;
    tabs.set(user, tab.index);
    return [...change, ...open, ...focus];
  };
  const body = planMoves(flow.steps).flatMap((move) => [
    ...switchTo(move.tab, move.kind === 'open'),
    ...orRefusal(statementsOf(move, { job, settings }), move.step, report),
  ]);
  const handOver = handOverLogin(COOKIE_JAR, settings);
  const logIn = logInBrowsers(job, (user, conn) =>
    user === 0
      ? [conn(handOver())]
      : [
          call('change_session_to', [sessionName(user)], sessionOptions(settings)),
          conn(handOver()),
          call('change_session_to', [sessionName(0)]),
        ],
  );
  if (!logsInByCallback(job)) return { body, logIn };
  return { context: ex.atomMap({ conn: raw('conn') }), body: [handOver([raw('conn')]), ...body], logIn };
}

function sessionName(user: number): ex.Expr {
  return raw(user === 0 ? ':default' : `:user_${user + 1}`);
}

/** Every session sends the metadata, so that all of them share the test's database transaction. */
function sessionOptions({ otpApp, versions }: Settings): ex.Keywords {
  if ('phoenix' in versions && !('phoenix_ecto' in versions)) return {};
  const metadata = ex.helper('sandbox_metadata', [
    ex.defp(
      'sandbox_metadata',
      [],
      [
        ex.match('repos', call('Application.get_env', [ex.atom(otpApp), raw(':ecto_repos'), raw('[]')])),
        call('Phoenix.Ecto.SQL.Sandbox.metadata_for', [raw('repos'), call('self')]),
      ],
    ),
  ]);
  return { metadata: metadata() };
}
