import type { Download } from '../flow/assertion-outcomes';
import * as ex from './builders/elixir';
import { assert } from './builders/ex-unit/helpers';

const { call, raw, string } = ex;

/** Checks that the response in `conn` is the file: its status, its name and its content. */
export function downloadChecks(conn: ex.Expr, { name, holds = [], lacks = [] }: Download = {}): ex.Expr[] {
  const body = call('response', [conn, raw('200')]);
  const header = call('to_string', [call('Plug.Conn.get_resp_header', [conn, string('content-disposition')])]);
  const named = name === undefined ? [] : [assert(ex.operator(call('URI.decode', [header]), '=~', string(name)))];
  if (holds.length + lacks.length === 0) return [...named, assert(ex.operator(body, '!=', string('')))];
  const inFile = (text: string): ex.Expr => ex.operator(raw('file'), '=~', string(text));
  return [
    ...named,
    ex.match('file', body),
    ...holds.map((text) => assert(inFile(text))),
    ...lacks.map((text) => assert(inFile(text), true)),
  ];
}

/** The same as a stage of a PhoenixTest pipeline, for the session that has just asked for the file. */
export function downloadStage(download?: Download): ex.Call {
  return call('tap', [ex.fn(['%{conn: conn}'], downloadChecks(raw('conn'), download))]);
}
