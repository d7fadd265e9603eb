import { hide, js, push, removeAttribute, setAttribute } from '../engine/js';
import { attrs, each, heex, type Part, rooted, type Template } from '../engine/template';
import type { Context } from '../engine/view';
import { icon, link } from './core';

const SUFFIX = ' · Quill & Co';
const SECTIONS = Object.entries({
  '/products': 'Products',
  '/upload': 'Files',
  '/chat': 'Chat',
  '/board': 'Board',
  '/notes': 'Notes',
});

/** Rendered once for each page load. A test of a LiveView cannot see it. */
export function rootLayout({ session, settings }: Context, title: string, content: Part): Template {
  const account = session.user
    ? heex`<li id="current-user">${session.user}</li>
      <li><a href="/logout" data-method="delete" data-csrf="${session.csrf}" data-to="/logout">Log out</a></li>`
    : heex`<li><a href="/login">Log in</a></li>`;
  return heex`<!DOCTYPE html>
<html lang="en" data-transport="${settings.transport}">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="csrf-token" content="${session.csrf}">
    <title data-suffix="${SUFFIX}">${title}${SUFFIX}</title>
    <link rel="icon" href="/assets/icon.svg">
    <link rel="stylesheet" href="/assets/base.css">
    <link rel="stylesheet" href="/assets/controls.css">
    <link rel="stylesheet" href="/assets/content.css">
    <script defer src="/assets/phoenix_html.js"></script>
    <script defer src="/assets/phoenix.js"></script>
    <script defer src="/assets/phoenix_live_view.js"></script>
    <script defer src="/assets/app.js"></script>
  </head>
  <body>
    <ul class="account">
      <li class="tagline">Plume's demo app, a stand-in for a Phoenix server</li>
      ${account}
    </ul>
    ${content}
  </body>
</html>`;
}

export function appLayout({ url, flash }: Context, content: Part): Template {
  const current = (path: string): string | false => url.pathname.startsWith(path) && 'page';
  const sections = each(
    SECTIONS,
    ([path]) => path,
    ([path, name]) => heex`
    ${link(path, name, { 'aria-current': current(path) })}`,
  );
  return heex`<header class="navbar">
  <span class="brand"><img src="/assets/icon.svg" alt="" width="28" height="28">Quill &amp; Co</span>
  <nav aria-label="Sections">${sections}
    <a href="/contact"${attrs({ 'aria-current': current('/contact') })}>Contact</a>
  </nav>
</header>
<main>
${content}
</main>
<div id="flash-group" aria-live="polite">
  ${flash.info && flashMessage('info', flash.info)}
  ${flash.error && flashMessage('error', flash.error)}
  ${connectionAlert('client-error', 'The connection is down. Trying again…')}
  ${connectionAlert('server-error', 'The view has crashed. Starting it again…')}
</div>`;
}

function flashMessage(key: string, message: string): Template {
  const dismiss = js(push('lv:clear-flash', { key }), hide(`#flash-${key}`));
  return rooted`<div id="flash-${key}" phx-click="${dismiss}" role="alert" class="toast alert-${key}">
  <p>${message}</p>
  <button type="button" aria-label="close">${icon('x-mark')}</button>
</div>`;
}

function connectionAlert(id: string, message: string): Template {
  const lost = js(removeAttribute('hidden', `.phx-${id} #${id}`));
  const back = js(setAttribute('hidden', `#${id}`));
  return rooted`<div id="${id}" role="alert" class="toast alert-error" phx-disconnected="${lost}" phx-connected="${back}" hidden>
  <p>${message}</p>
</div>`;
}
