import type { ActionStep } from '../../../flow/step';
import * as ex from '../../builders/elixir';
import { liveViewTest } from '../../builders/in-process/event-calls';
import { bind, type Line } from './bindings';
import type { Tab } from './tab';

const { call, chain, raw, string } = ex;
export const LIVE_RESULT = '{:ok, %, _html}';

/** Its macros call each other, so a test that opens a LiveView imports all of it. */
export const wholeModule = ex.importing('Phoenix.LiveViewTest');

/** With `inexact`, LiveViewTest names another address: the first of several hops, or one with a `#fragment`. */
export type Landing = NonNullable<ActionStep['lands']> & { inexact?: boolean };

export const followRedirects = ex.helper('follow_redirects', [
  ex.block(
    'defp',
    [raw('follow_redirects(conn) when conn.status in 300..399')],
    [
      chain(raw('conn'), [
        call('get', [call('redirected_to', [raw('conn'), raw('conn.status')])]),
        call('follow_redirects'),
      ]),
    ],
  ),
  ex.bareCall('defp', [raw('follow_redirects(conn)')], { do: raw('conn') }),
]);

const load = ex.helper('load', [
  ex.comment('Requests the page that a redirect of either kind leads to, with its flash.'),
  ex.defp(
    'load',
    ['{:error, {_kind, redirect}}', 'conn'],
    [
      ex.match('{:ok, conn}', wholeModule('follow_redirect', [raw('{:error, {:redirect, redirect}}'), raw('conn')])),
      followRedirects([raw('conn')]),
    ],
  ),
]);

const viewAfter = ex.helper('view_after', [
  ex.comment('The view to go on with, after a step that may or may not navigate.'),
  ex.defp(
    'view_after',
    ['{:error, _} = redirect', '_view', 'conn'],
    [ex.match('{:ok, view, _html}', chain(raw('redirect'), [load([raw('conn')]), wholeModule('live')])), raw('view')],
  ),
  ex.bareCall('defp', [raw('view_after(_html, view, _conn)')], { do: raw('view') }),
]);

/** Goes on from the response that `stages` get for the tab's conn. */
export function afterRequest(tab: Tab, head: ex.Expr, stages: ex.Stage[], live: boolean): Line[] {
  const conn = raw(tab.conn);
  tab.opened(live, call('Plug.Conn.request_url', [conn]));
  const opened = live ? [bind(tab.view, wholeModule('live', [conn]), LIVE_RESULT)] : [];
  return [bind(tab.conn, chain(head, stages)), ...opened];
}

/** Goes on from a LiveViewTest call, to wherever the step led. */
export function afterEvent(tab: Tab, head: ex.Expr, stages: ex.Stage[], lands: Landing | undefined): Line[] {
  if (!lands || lands.by === 'tab') return [chain(head, stages)];
  if (lands.by === 'patch') return [chain(head, stages), ...afterPatch(tab, lands)];
  if (lands.by === 'load' || !isFixed(lands))
    return afterRequest(tab, head, [...stages, load([raw(tab.conn)])], lands.live);
  tab.opened(true, lands.path);
  const follow = wholeModule('follow_redirect', [raw(tab.conn), string(lands.path)]);
  return [bind(tab.view, ex.pipe(head, [...stages, follow]), LIVE_RESULT)];
}

/** For a step that the user wrote. */
export function afterUnknown(tab: Tab, stages: ex.Stage[]): Line[] {
  const view = raw(tab.view);
  tab.url = undefined;
  return [bind(tab.view, chain(view, [...stages, viewAfter([view, raw(tab.conn)])]))];
}

/** The server redirected by itself, some time after the event. */
export function afterLateRedirect(tab: Tab, { live }: Landing, timeout: number): Line[] {
  const withFlash = call('init_test_session', [ex.map([[string('phoenix_flash'), raw('flash')]])]);
  return [
    ex.match('{to, flash}', liveViewTest('assert_redirect', [raw(tab.view), ex.number(timeout)])),
    ...afterRequest(
      tab,
      raw(tab.conn),
      [call('ensure_recycled'), withFlash, call('get', [raw('to')]), followRedirects()],
      live,
    ),
  ];
}

function afterPatch(tab: Tab, lands: Landing): Line[] {
  const view = raw(tab.view);
  const name = tab.view.replace('view', 'url');
  tab.url = isFixed(lands) ? lands.path : raw(name);
  return [
    isFixed(lands)
      ? liveViewTest('assert_patch', [view, string(lands.path)])
      : bind(name, liveViewTest('assert_patch', [view])),
  ];
}

/** A query may hold a typed value, which the user can edit, and its order may differ in a test. */
function isFixed({ path, pattern, inexact }: Landing): boolean {
  return !inexact && pattern === undefined && !/[?#]/.test(path);
}
