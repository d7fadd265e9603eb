import { focusFirst, hide, js, show } from '../engine/js';
import { type Attributes, attrs, heex, type Part, rooted, type Template } from '../engine/template';

export function header(title: string, subtitle: string, actions?: Part): Template {
  return rooted`<header class="page-header">
  <div>
    <h1>${title}</h1>
    <p>${subtitle}</p>
  </div>
  <div class="actions">${actions}</div>
</header>`;
}

/** `<.link navigate>`, or with `kind` "patch", `<.link patch>`. */
export function link(href: string, content: Part, rest: Attributes = {}, kind = 'redirect'): Template {
  return rooted`<a href="${href}" data-phx-link="${kind}" data-phx-link-state="push"${attrs(rest)}>${content}</a>`;
}

export function icon(name: string): Template {
  return rooted`<span class="icon hero-${name}"></span>`;
}

/** Always in the page, and shown by a JS command alone. */
export function modal(id: string, title: string, content: Part): Template {
  const close = js(hide(`#${id}`));
  return rooted`<div id="${id}" class="modal">
  <div class="panel" role="dialog" aria-modal="true" aria-labelledby="${id}-title" phx-click-away="${close}" phx-window-keydown="${close}" phx-key="escape">
    <h2 id="${id}-title">${title}</h2>
    ${content}
  </div>
</div>`;
}

export function showModal(id: string): string {
  return js(show(`#${id}`, 'grid'), focusFirst(`#${id}`));
}

export function emptyNote(text: string): Template {
  return heex`<p class="empty">${text}</p>`;
}
