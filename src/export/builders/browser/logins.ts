import { isLoginCallback } from '../../../flow/login';
import type { LogIn } from '../../setup';
import type { Job, Settings } from '../../target';
import * as ex from '../elixir';

// A test logs in on a `Plug.Conn`, as other tests do, and hands the session's cookie to the browser.

const { call, raw } = ex;
const newConn = call('Phoenix.ConnTest.build_conn');

/** How a library's browser takes a cookie. In both parts, `browser` is its session, where the library has one. */
export interface CookieJar {
  params: ['browser'] | [];
  /** Runs once, before the cookies. */
  prepare: ex.Statement[];
  /** Runs for each cookie, which is `name` and `value`. */
  setCookie: ex.Expr;
}

export function handOverLogin(
  { params, prepare, setCookie }: CookieJar,
  { webModule }: Settings,
): (args?: ex.Expr[]) => ex.Call {
  const request = call('Phoenix.ConnTest.dispatch', [
    raw('conn'),
    raw(`${webModule}.Endpoint`),
    raw(':get'),
    ex.string('/'),
  ]);
  const cookies = ex.block('for', [raw('{name, %{value: value}} <- response.resp_cookies')], [setCookie]);
  return ex.helper('hand_over_login', [
    ex.comment("Gives a logged-in conn's cookies to the browser."),
    ex.defp('hand_over_login', ['conn', ...params], [...prepare, ex.match('response', request), cookies]),
  ]);
}

export function callbacksOf({ flow, setup }: Job): string[] {
  return [...new Set([...flow.setup, ...(setup?.callbacks ?? [])])];
}

export function logsInByCallback({ flow, setup }: Job): boolean {
  return flow.setup.some(isLoginCallback) || Boolean(setup?.callbacks.length);
}

/** The flow's `setup` callbacks, for a module that cannot use the project's case template. */
export function borrowedCallbacks(job: Job, { caseTemplate }: Settings, handOver: ex.Call): ex.Definition[] {
  return callbacksOf(job).map((name) => {
    const original = `${caseTemplate}.${name}`;
    const login = [
      ex.match(
        'login',
        ex.chain(raw('context'), [call('Map.put', [raw(':conn'), newConn]), call(original), call('Map.new')]),
      ),
      ex.chain(raw('login.conn'), [handOver]),
      call('Map.delete', [raw('login'), raw(':conn')]),
    ];
    const logsIn = isLoginCallback(name) || job.setup?.callbacks.includes(name);
    return {
      section: 'helper',
      name,
      code: [ex.defp(name, ['context'], logsIn ? login : [call(original, [raw('context')])])],
    };
  });
}

/**
 * Logs in the users whom the flow's data names, before the first step. `around` gives the lines for one user, counted
 * from 0, from the code for their logged-in conn. The lines go `after` so many of the body's own.
 */
export function logInBrowsers(
  { flow }: Job,
  around: (user: number, conn: (handOver: ex.Call) => ex.Expr) => ex.Statement[],
  after = 0,
): LogIn {
  const sessions = [...new Set(flow.steps.map(({ session }) => session))];
  return (body, logins) => {
    const lines = logins
      .filter(({ session }) => sessions.includes(session))
      .flatMap(({ session, stage }) =>
        around(sessions.indexOf(session), (handOver) => ex.chain(newConn, [stage, handOver])),
      );
    return body.toSpliced(after, 0, ...lines, ex.BLANK);
  };
}
