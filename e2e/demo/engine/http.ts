import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import type { App } from '../app';
import { appLayout, rootLayout } from '../components/layouts';
import { plainValues } from './live-channel';
import { phxId, sessionCookie, toToken } from './session';
import { heex, type Template, toHtml } from './template';
import { type Context, matchRoute, type Mount, type Outcome } from './view';

const HTML = 'text/html; charset=utf-8';

export function respond(response: ServerResponse, status: number, body: string | Buffer, type = 'text/plain'): void {
  response.writeHead(status, { 'content-type': type }).end(body);
}

/** Serves a controller page, the first render of a LiveView, or one of the `pages` option. */
export async function servePage(app: App, request: IncomingMessage, response: ServerResponse, url: URL): Promise<void> {
  const isPost = request.method === 'POST';
  const values = isPost ? new URLSearchParams(await text(request)) : url.searchParams;
  const method = ((isPost && values.get('_method')) || (request.method ?? 'GET')).toUpperCase();
  const visitor = app.visitorOf(request);
  app.events.push({
    type: 'http',
    name: method,
    path: url.pathname,
    value: plainValues(values),
    sandbox: visitor.sandbox,
  });
  await app.delay();

  const extra = app.settings.pages[url.pathname];
  if (extra !== undefined) return respond(response, 200, extra, HTML);

  const { route, params } = matchRoute(app.routes, method, url);
  const { session } = visitor;
  if (method !== 'GET' && values.get('_csrf_token') !== session.csrf) {
    return respond(response, 403, 'The CSRF token is missing or old. Load the form again.');
  }
  const context = { ...app.contextOf(visitor), url, params, flash: session.flash ?? {} };

  let outcome: Outcome;
  if ('live' in route) outcome = firstRender(route.live, context);
  else if (route.name && app.settings.broken.includes(route.name))
    outcome = { redirect: request.headers.referer ?? '/' };
  else outcome = route.action(context, values);

  session.flash = 'redirect' in outcome ? (outcome.flash ?? session.flash) : undefined;
  response.setHeader('set-cookie', sessionCookie(session));
  response.setHeader('cache-control', 'max-age=0, private, must-revalidate');
  if ('redirect' in outcome) return void response.writeHead(302, { location: outcome.redirect }).end();
  const content = 'live' in route ? outcome.body : appLayout(context, outcome.body);
  respond(response, outcome.status ?? 200, toHtml(rootLayout(context, outcome.title, content)), HTML);
}

function firstRender(mount: Mount, context: Context): { title: string; body: Template } {
  const ignore = (): void => undefined;
  const view = mount({ ...context, isConnected: false, signal: AbortSignal.abort(), update: ignore, navigate: ignore });
  view.handleParams?.();
  const token = toToken(context.flash);
  const body = heex`<div id="${phxId()}" data-phx-main data-phx-session="${token}" data-phx-static="${token}">${appLayout(context, view.render())}</div>`;
  return { title: view.title, body };
}
