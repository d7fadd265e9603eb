import type { Value } from '../../../flow/sent-event';
import type { StepOf } from '../../../flow/step';
import type { Problem } from '../../../flow/target';
import { isSecret } from '../../../secrets/stand-ins';
import * as ex from '../elixir';
import type { Outcome } from '../ex-unit/outcome';
import { check, Pipelines } from '../ex-unit/pipelines';
import { onOwnHost, visitPath } from '../ex-unit/visits';
import { numbered } from '../../names';
import { basicAuthStep, isInApp, localSubdomainOf } from '../../sites';
import type { Job, Settings } from '../../target';
import { BUSY, type Move } from './plan';
import { quote } from './scripts';

// What the Elixir targets that drive a browser share.

const { call, raw } = ex;

export const busy = ex.attribute('busy', ex.string(BUSY));

const NOT_A_VISIT: Problem = {
  reason: 'The page asks for basic authentication, which this library can give only in the address of a visit.',
  fix: 'begin the flow with a visit to a page behind it',
};

const userinfo = ex.helper('userinfo', [
  ex.defp(
    'userinfo',
    ['parts'],
    [
      call('Enum.map_join', [
        raw('parts'),
        ex.string(':'),
        ex.fn(['part'], [raw('URI.encode(part, &URI.char_unreserved?/1)')]),
      ]),
    ],
  ),
]);

/** What a target prints a step with. */
export interface Printing {
  job: Job;
  settings: Settings;
}

/** The variable that holds a remembered address. */
export function slotName(slot: number): string {
  return numbered('earlier_url', slot);
}

/** The call for a visit, given the code for its address. */
export function visitCall<Code>(
  step: StepOf<'visit'>,
  recalls: number | undefined,
  { job, settings }: Printing,
  make: (path: ex.Expr) => Code,
): Outcome<Code> {
  const path = recalls === undefined ? addressOf(step, job, settings) : raw(slotName(recalls));
  return 'reason' in path ? path : [make(path)];
}

/** The browser goes to the test's own server, under the recording's subdomain and with its basic authentication. */
function addressOf(step: StepOf<'visit'>, { flow, report }: Job, { webModule }: Settings): ex.Expr | Problem {
  if (!isInApp(step.path, flow)) return visitPath(step, flow);
  const path = visitPath(onOwnHost(step), flow);
  const host = localSubdomainOf(step.path, flow);
  const { basicAuth } = step;
  const challenged = basicAuthStep(flow);
  if (challenged && challenged.type !== 'visit') report.refuse(challenged, NOT_A_VISIT);
  if (host) report.note(step, `The endpoint must accept sockets from ${host}: see its \`check_origin\`.`);
  if ('reason' in path || !(host || basicAuth)) return path;
  const appUrl = ex.helper('app_url', [
    ex.defp(
      'app_url',
      ['path', 'parts'],
      [
        ex.pipe(call(`${webModule}.Endpoint.url`), [
          call('URI.merge', [raw('path')]),
          call('struct', [raw('parts')]),
          call('URI.to_string'),
        ]),
      ],
    ),
  ]);
  return appUrl([path], {
    host: host === undefined ? undefined : ex.string(host),
    userinfo: basicAuth && userinfo([ex.json([basicAuth.username, basicAuth.password])]),
  });
}

/** Code for a value inside a script. */
export function valueScript(value: Value): string | ex.Expr {
  return isSecret(value) ? call('inspect', [ex.json(value)]) : quote(value);
}

/** A script whose `value` may be a secret, which only the test knows. */
export function scriptWith(value: Value, make: (code: string) => string): (string | ex.Expr)[] {
  return ['((value) => ', make('value'), ')(', valueScript(value), ')'];
}

/** One pipeline for each run of moves by one user. `currentUrl` is the function that gives a session's address. */
export function userPipelines(
  moves: Move[],
  variable: string,
  currentUrl: string,
  stagesOf: (move: Move) => ex.Stage[],
): ex.Statement[] {
  const pipelines = new Pipelines({ rebinds: false });
  for (const move of moves) {
    const name = numbered(variable, move.tab.user);
    if (move.kind !== 'remember') pipelines.add(name, stagesOf(move));
    else pipelines.add(name, [check(ex.match(slotName(move.slot), call(currentUrl, [raw(name)])))]);
  }
  return pipelines.statements();
}
