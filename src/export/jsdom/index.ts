import { numbered, orRefusal, turnsOf } from '../browser/elixir';
import { planMoves } from '../browser/plan';
import { refuseSetupLogin } from '../browser/setup';
import * as ex from '../elixir';
import { exUnitTarget, type ExUnitTest, useCase } from '../ex-unit';
import * as install from '../install';
import type { Job, Settings } from '../target';
import { stagesOf } from './steps';

export const phoenixTestJsdom = exUnitTarget({
  id: 'phoenix-test-jsdom',
  label: 'PhoenixTestJsdom',
  summary: "PhoenixTest's calls in a simulated browser, which runs hooks but keeps no cookies.",
  library: {
    name: 'phoenix_test_jsdom',
    install: ({ otpApp, webModule }) => [
      install.testDependency('phoenix_test_jsdom', '0.1'),
      install.testConfig(
        `config :phoenix_test, :endpoint, ${webModule}.Endpoint`,
        `config :${otpApp}, ${webModule}.Endpoint, server: true`,
      ),
      install.testHelper('{:ok, _} = PhoenixTestJsdom.start_link()'),
    ],
  },
  header: ({ caseTemplate }) => [
    ex.comment('Not async: jsdom sends no sandbox metadata, so it needs the shared database connection.'),
    useCase(caseTemplate, false),
  ],
  test,
});

function test(job: Job, { webModule }: Settings): ExUnitTest {
  refuseSetupLogin(job, 'and PhoenixTestJsdom opens every page with no cookies');
  const turns = turnsOf(planMoves(job.flow.steps), (one, other) => one === other);
  const seats = [...new Set(turns.map(({ seat }) => seat))];
  const lastTurns = new Map(turns.map((turn) => [turn.seat, turn]));
  const started = new Set<unknown>();
  const body = turns.map((turn) => {
    const name = numbered('session', seats.indexOf(turn.seat));
    const head = started.has(turn.seat)
      ? ex.raw(name)
      : ex.call('PhoenixTestJsdom.Session.new', [ex.raw(`${webModule}.Endpoint`)]);
    started.add(turn.seat);
    const pipeline = ex.pipe(
      head,
      turn.moves.flatMap((move) => orRefusal(stagesOf(move, job), move.step, job.report)),
    );
    return lastTurns.get(turn.seat) === turn ? pipeline : ex.match(name, pipeline);
  });
  return { body };
}
