// Private functions for what people often do and PhoenixTest has no call for. A module gets those that its tests use.

import * as ex from '../../builders/elixir';
import { liveViewTest } from '../../builders/in-process/event-calls';
import { phoenixTest } from './calls';

const { call, comment, defp, helper, match, raw, string } = ex;

function unwrap(body: ex.Expr): ex.Call {
  return phoenixTest('unwrap', [raw('session'), body]);
}

function inForm(data: ex.Expr[], render: ex.Call): ex.Expr {
  return unwrap(ex.pipeFn('view', [liveViewTest('form', [raw('selector'), ...data]), render]));
}

const paramsOf = helper('params_of', [
  defp(
    'params_of',
    ['name', 'value'],
    [
      ex.pipe(raw('value'), [
        call('List.wrap'),
        call('Enum.map', [raw('&{name, &1}')]),
        call('URI.encode_query'),
        call('Plug.Conn.Query.decode'),
      ]),
    ],
  ),
]);

const FIELD = ['session', 'selector', 'name', 'value'];
const params = match('params', paramsOf([raw('name'), raw('value')]));

export const changeField = helper('change_field', [
  comment('Changes one field, by its name. The rest of the form is sent as the server rendered it.'),
  defp('change_field', FIELD, [
    params,
    inForm([raw('params')], liveViewTest('render_change', [ex.map([[string('_target'), raw('name')]])])),
  ]),
]);

export const setField = helper('set_field', [
  comment("Does what a script did: gives a field a value that the form's markup does not offer."),
  defp('set_field', FIELD, [
    match('params', call('Map.put', [paramsOf([raw('name'), raw('value')]), string('_target'), raw('name')])),
    inForm([], liveViewTest('render_change', [raw('params')])),
  ]),
]);

export const changeForm = helper('change_form', [
  comment('Changes the field `name`, in a form whose other values the server does not render back.'),
  defp(
    'change_form',
    ['session', 'selector', 'name', 'params'],
    [inForm([raw('params')], liveViewTest('render_change', [ex.map([[string('_target'), raw('name')]])]))],
  ),
]);

export const sendRenderedForm = helper('send_rendered_form', [
  comment('Submits the form as the server rendered it.'),
  defp('send_rendered_form', ['session', 'selector'], [inForm([], liveViewTest('render_submit'))]),
]);

export const sendForm = helper('send_form', [
  comment('Submits the form with these values over those that the server rendered.'),
  defp('send_form', ['session', 'selector', 'params'], [inForm([raw('params')], liveViewTest('render_submit'))]),
]);

export const submitWith = helper('submit_with', [
  comment("Submits the form and follows its trigger. `click_button` would add the first button's value."),
  defp(
    'submit_with',
    ['session', 'selector', 'button', 'params'],
    [
      ex.pipe(raw('session'), [
        phoenixTest('assert_has', [ex.interpolated([raw('selector'), ' button'])], { text: raw('button') }),
        phoenixTest('unwrap', [
          ex.fn(
            ['view'],
            [
              match('form', liveViewTest('form', [raw('view'), raw('selector'), raw('params')])),
              liveViewTest('render_submit', [raw('form')]),
              ex.tuple([raw(':ok'), liveViewTest('follow_trigger_action', [raw('form'), raw('session.conn')])]),
            ],
          ),
        ]),
      ]),
    ],
  ),
]);

export const inRootLayout = helper('in_root_layout', [
  comment("A LiveView's session does not see the root layout, so this goes on in the whole page."),
  defp('in_root_layout', ['session'], [call('PhoenixTest.Static.build', [raw('session.conn')])]),
]);

export const sendRequest = helper('send_request', [
  comment("Makes a request from a LiveView's page, as a form or link outside the LiveView does."),
  defp(
    'send_request',
    ['session', 'method', 'path', 'params'],
    [
      unwrap(
        ex.fn(
          ['_view'],
          [
            ex.tuple([
              raw(':ok'),
              call('dispatch', ['session.conn', '@endpoint', 'method', 'path', 'params'].map(raw)),
            ]),
          ],
        ),
      ),
    ],
  ),
]);
