import * as ex from '../builders/elixir';
import type { LogIn } from '.';

/**
 * For a test in the server's own process. The first user has the context's `conn`, and each other one a new conn,
 * in the order of `sessions`.
 */
export function logInConns(sessions: (string | undefined)[]): LogIn {
  return (body, logins) => {
    const stageOf = (session: string | undefined): ex.Call | undefined =>
      logins.find((login) => login.session === session)?.stage;
    const isConn = (node: ex.Statement): boolean => node.kind === 'text' && node.text === 'conn';
    const isNewConn = (node: ex.Statement): node is ex.Call =>
      node.kind === 'call' && /(^|\.)build_conn$/.test(node.name);
    const count = (nodes: ex.Statement[], test: (node: ex.Statement) => boolean): number =>
      nodes.reduce((sum, node) => sum + Number(test(node)) + count(ex.childrenOf(node), test), 0);

    const others = sessions.slice(sessions.length - count(body, isNewConn));
    const own =
      sessions.length > others.length ? stageOf(sessions.find((session) => !others.includes(session))) : undefined;
    const withOthers = body.map((statement) =>
      ex.mapTree(statement, (node) => {
        const stage = isNewConn(node) ? stageOf(others.shift()) : undefined;
        return stage ? ex.chain(node as ex.Call, [stage]) : node;
      }),
    );
    if (!own) return withOthers;
    const [first, ...rest] = withOthers;
    if (first?.kind === 'pipe' && isConn(first.head) && count(rest, isConn) === 0)
      return [{ ...first, stages: [own, ...first.stages] }, ...rest];
    return [ex.match('conn', ex.chain(ex.raw('conn'), [own])), ex.BLANK, ...withOthers];
  };
}
