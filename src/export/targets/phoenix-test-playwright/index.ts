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
import { isAtLeast } from '../../versions';
import { LIBRARY, stagesOf } from './steps';

const { call, raw } = ex;

const cookie = ex.list([ex.keywordPair('name', raw('name')), ex.keywordPair('value', raw('value'))]);
const COOKIE_JAR: CookieJar = {
  params: ['browser'],
  prepare: [],
  setCookie: call('add_cookies', [raw('browser'), ex.list([cookie])]),
};

export const phoenixTestPlaywright = exUnitTarget({
  id: 'phoenix-test-playwright',
  label: 'PhoenixTest.Playwright',
  summary: "PhoenixTest's calls in a real browser, with keys, dialogs, dragging and several users.",
  library: {
    name: LIBRARY,
    supports: (version) => isAtLeast(version, '0.10.0'),
    install: (settings) => [
      install.testDependency(LIBRARY, '0.15'),
      install.testConfig(
        `config :phoenix_test, otp_app: :${settings.otpApp}, endpoint: ${settings.webModule}.Endpoint`,
        ...serverConfig(settings),
      ),
      install.testHelper(
        '{:ok, _} = PhoenixTest.Playwright.Supervisor.start_link()',
        `Application.put_env(:phoenix_test, :base_url, ${settings.webModule}.Endpoint.url())`,
      ),
      setupCommands(
        'npm --prefix assets install --save-dev playwright',
        'npx --prefix assets playwright install chromium',
      ),
      ...appSetup(settings),
    ],
  },
  header: ({ async }) => [useCase('PhoenixTest.Playwright.Case', async)],
  test,
});

function test(job: Job, settings: Settings): ExUnitTest {
  const moves = planMoves(job.flow.steps);
  const others = Array.from({ length: userCount(moves) - 1 }, (_, index) => numbered('conn', index + 1));
  const newSession = call('PhoenixTest.Playwright.Case.new_session', [
    call('PhoenixTest.Playwright.Config.validate!', [raw('%{}')]),
    raw('context'),
  ]);
  const pipelines = userPipelines(moves, 'conn', 'PhoenixTest.Driver.current_path', (move) =>
    orRefusal(stagesOf(move, { job, settings }), move.step, job.report),
  );
  const handOver = handOverLogin(COOKIE_JAR, settings);
  return {
    context:
      moves.length === 0
        ? undefined
        : others.length > 0
          ? ex.operator(ex.atomMap({ conn: raw('conn') }), '=', raw('context'))
          : ex.atomMap({ conn: raw('conn') }),
    body: [...others.map((name) => ex.match(name, newSession)), ...pipelines],
    uses: borrowedCallbacks(job, settings, handOver([raw('context.conn')])),
    logIn: logInBrowsers(job, (user, conn) => [conn(handOver([raw(numbered('conn', user))]))], others.length),
  };
}
