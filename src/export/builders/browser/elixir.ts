import type { Flow } from '../../../flow/flow';
import { isLoginCallback } from '../../../flow/login';
import type { StepOf } from '../../../flow/step';
import * as ex from '../elixir';
import type { Outcome } from '../ex-unit/outcome';
import { check, Pipelines } from '../ex-unit/pipelines';
import { visitPath } from '../ex-unit/visits';
import { numbered } from '../../names';
import type { Settings } from '../../target';
import { BUSY, type Move } from './plan';

// What the Elixir targets that drive a browser share.

const { call, raw } = ex;

export const busy = ex.attribute('busy', ex.string(BUSY));

/** The variable that holds a remembered address. */
export function slotName(slot: number): string {
  return numbered('earlier_url', slot);
}

/** The call for a visit, given the code for its address. */
export function visitCall<Code>(
  step: StepOf<'visit'>,
  recalls: number | undefined,
  flow: Flow,
  make: (path: ex.Expr) => Code,
): Outcome<Code> {
  const path = recalls === undefined ? visitPath(step, flow) : raw(slotName(recalls));
  return 'reason' in path ? path : [make(path)];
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
    const name = numbered(variable, move.seat.user);
    if (move.kind !== 'remember') pipelines.add(name, stagesOf(move));
    else pipelines.add(name, [check(ex.match(slotName(move.slot), call(currentUrl, [raw(name)])))]);
  }
  return pipelines.statements();
}

/** Runs `setCookie` on each cookie, as `name` and `value`, that the app gives a test's `conn`. */
export function forEachCookie(conn: string, { webModule }: Settings, setCookie: ex.Expr): ex.Statement[] {
  const endpoint = raw(`${webModule}.Endpoint`);
  return [
    ex.match('response', call('Phoenix.ConnTest.dispatch', [raw(conn), endpoint, raw(':get'), ex.string('/')])),
    ex.block('for', [raw('{name, %{value: value}} <- response.resp_cookies')], [setCookie]),
  ];
}

/**
 * The flow's `setup` callbacks, for a module that cannot use the project's case template. A login happens on a
 * `Plug.Conn`, so its cookies go to the browser: `prepare` runs once, and `setCookie` for each.
 */
export function borrowedCallbacks(
  flow: Flow,
  settings: Settings,
  prepare: ex.Statement[],
  setCookie: ex.Expr,
): ex.Definition[] {
  return flow.setup.map((name) => {
    const original = `${settings.caseTemplate}.${name}`;
    const withConn = call('Map.put', [raw(':conn'), call('Phoenix.ConnTest.build_conn')]);
    const login = [
      ex.match('login', ex.chain(raw('context'), [withConn, call(original), call('Map.new')])),
      ...prepare,
      ...forEachCookie('login.conn', settings, setCookie),
      call('Map.delete', [raw('login'), raw(':conn')]),
    ];
    const code = isLoginCallback(name)
      ? [
          ex.comment("Logs in as other tests do, and hands the session's cookie to the browser."),
          ex.defp(name, ['context'], login),
        ]
      : [ex.defp(name, ['context'], [call(original, [raw('context')])])];
    return { section: 'helper', name, code };
  });
}
