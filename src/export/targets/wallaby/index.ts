import { userPipelines } from '../../builders/browser/elixir';
import { appSetup, serverConfig, setupCommands } from '../../builders/browser/install';
import { borrowedCallbacks, type CookieJar, handOverLogin, logInBrowsers } from '../../builders/browser/logins';
import { planMoves, userCount } from '../../builders/browser/plan';
import * as ex from '../../builders/elixir';
import * as install from '../../builders/ex-unit/install';
import { orRefusal } from '../../builders/ex-unit/outcome';
import { exUnitTarget, type ExUnitTest, useCase } from '../../builders/ex-unit/target';
import { numbered } from '../../names';
import type { Job, Settings } from '../../target';
import { focusTab, stagesOf } from './steps';

const { call, raw } = ex;

const COOKIE_JAR: CookieJar = {
  params: ['browser'],
  prepare: [
    ex.comment('A browser takes a cookie only while it shows a page of that site.'),
    call('visit', [raw('browser'), ex.string('/robots.txt')]),
  ],
  setCookie: call('set_cookie', ['browser', 'name', 'value'].map(raw)),
};

export const wallaby = exUnitTarget({
  id: 'wallaby',
  label: 'Wallaby',
  summary: 'A Wallaby feature, in a real browser through WebDriver.',
  library: {
    name: 'wallaby',
    install: (settings) => [
      install.testDependency('wallaby', '0.31'),
      install.testConfig(`config :wallaby, otp_app: :${settings.otpApp}`, ...serverConfig(settings)),
      install.testHelper(
        '{:ok, _} = Application.ensure_all_started(:wallaby)',
        `Application.put_env(:wallaby, :base_url, ${settings.webModule}.Endpoint.url())`,
      ),
      setupCommands(
        '# Install Chrome and the chromedriver of its version, so that this works:',
        'chromedriver --version',
      ),
      ...appSetup(settings),
    ],
  },
  header: ({ async }) => [useCase('ExUnit.Case', async), raw('use Wallaby.Feature')],
  test,
});

function test(job: Job, settings: Settings): ExUnitTest {
  const { flow, report } = job;
  const moves = planMoves(flow.steps);
  const sessions = Array.from({ length: userCount(moves) }, (_, user) => raw(numbered('session', user)));
  const tabs = sessions.map(() => 0);
  const body = userPipelines(moves, 'session', 'current_url', (move) => {
    const { user, index: tab } = move.tab;
    const switches = move.kind !== 'open' && tab !== tabs[user];
    if (switches) tabs[user] = tab;
    return [
      ...(switches ? [focusTab([ex.number(tab)])] : []),
      ...orRefusal(stagesOf(move, { job, settings }), move.step, report),
    ];
  });
  const handOver = handOverLogin(COOKIE_JAR, settings);
  const several = sessions.length > 1;
  return {
    macro: 'feature',
    tags: several ? [raw(`@sessions ${sessions.length}`)] : [],
    context:
      body.length === 0 ? undefined : ex.atomMap(several ? { sessions: ex.list(sessions) } : { session: sessions[0] }),
    body,
    uses: borrowedCallbacks(job, settings, handOver([raw('context[:session] || hd(context.sessions)')])),
    logIn: logInBrowsers(job, (user, conn) => [conn(handOver(sessions.slice(user, user + 1)))]),
  };
}
