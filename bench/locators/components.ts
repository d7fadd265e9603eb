// Markup in the manner of a generated app's core components, as the server renders it.
import type { Item } from './data';

export const STYLES =
  '.hidden,.md\\:hidden{display:none}.md\\:flex{display:flex}.size-5{display:inline-block;width:20px;height:20px}' +
  '.sr-only{position:absolute;width:1px;height:1px;overflow:hidden}';

export const each = <Value>(items: Value[], render: (item: Value, index: number) => string) =>
  items.map(render).join('\n');
export const cycle = (values: string[], n: number) => values[n % values.length];
export const slug = (text: string) => text.toLowerCase().replace(/\W+/g, '_');
/** Tells the benchmark which row is which. It is removed before any tool sees the page. */
export const key = ({ name }: Item) => `data-key="${name}"`;

const js = (...commands: unknown[]) => JSON.stringify(commands).replaceAll('"', '&quot;');
export const push = (event: string, value: object) => js(['push', { event, value }]);
export const navigate = (href: string) => js(['navigate', { href }]);
export const toggle = (to: string) => js(['toggle', { to }]);

export const icon = (name: string) => `<span class="hero-${name} size-5"></span>`;
export const link = (href: string, content: string, classes = 'link link-hover', kind = 'redirect') =>
  `<a href="${href}" data-phx-link="${kind}" data-phx-link-state="push" class="${classes}">${content}</a>`;
export const button = (content: string, attributes = '', classes = 'btn btn-primary btn-soft') =>
  `<button class="${classes}" ${attributes}>\n  ${content}\n</button>`;
export const iconButton = (name: string, label: string, attributes: string) =>
  button(icon(name), `type="button" aria-label="${label}" ${attributes}`, 'btn btn-ghost btn-square p-1');

export const header = (title: string, subtitle: string, actions = '') => `
  <header class="flex items-center justify-between gap-6 pb-4">
    <div><h1 class="text-lg font-semibold leading-8">${title}</h1><p class="text-sm text-zinc-600">${subtitle}</p></div>
    <div class="flex-none">${actions}</div>
  </header>`;

const idOf = (name: string) => name.replace(/\]/g, '').replace(/\[/g, '_');
const named = (name: string) => `name="${name}" id="${idOf(name)}"`;
const wrapped = (label: string, control: string) =>
  `<div class="fieldset mb-2"><label><span class="label mb-1">${label}</span>${control}</label></div>`;
const options = (values: string[]) => each(values, (text) => `<option value="${slug(text)}">${text}</option>`);

export const input = (name: string, label: string, type = 'text', value = '') =>
  wrapped(label, `<input type="${type}" ${named(name)} value="${value}" class="w-full input">`);
export const textarea = (name: string, label: string) =>
  wrapped(label, `<textarea ${named(name)} class="w-full textarea"></textarea>`);
export const select = (name: string, label: string, values: string[]) =>
  wrapped(label, `<select ${named(name)} class="w-full select">${options(values)}</select>`);
export const checkbox = (name: string, label: string) => `
  <div class="fieldset mb-2"><label><input type="hidden" name="${name}" value="false">
    <span class="label"><input type="checkbox" ${named(name)} value="true" class="checkbox checkbox-sm">${label}</span>
  </label></div>`;
/** The older style, with the label beside its field. */
export const labelled = (name: string, label: string, type = 'text') => `
  <div class="mt-4"><label for="${idOf(name)}" class="block text-sm font-semibold text-zinc-800">${label}</label>
    <input type="${type}" ${named(name)} class="mt-2 block w-full rounded-lg border-zinc-300 text-zinc-900"></div>`;

const SECTIONS = ['Products', 'Orders', 'Team', 'Board', 'Inbox', 'Settings'];
const sections = (classes: string) => each(SECTIONS, (name) => `<li>${link(`/${slug(name)}`, name, classes)}</li>`);

/** Each link of the menu has a hidden twin for small screens. */
export const layout = (content: string) => `
  <header class="navbar px-4 sm:px-6 lg:px-8">
    <a href="/" class="flex w-fit items-center gap-2"><img alt="Home" width="36" height="36"></a>
    <nav class="hidden md:flex"><ul class="flex px-1 space-x-4">${sections('btn btn-ghost')}</ul></nav>
    <div id="mobile-menu" class="md:hidden"><ul class="menu p-2">${sections('block px-3 py-2')}</ul></div>
  </header>
  <main class="px-4 py-20 sm:px-6"><div class="mx-auto max-w-2xl space-y-4">${content}</div></main>
  <div id="flash-group" aria-live="polite"></div>`;
