// Edits to a template. Each treats all elements of one kind alike, as a change to a component or a loop's body does.
import type { Random } from './random';

const RESTYLED_SHARE = 0.4;
const KIND_SHARE = 0.2;
const REWORDED_SHARE = 0.5;
const VISIBILITY = /^(?:hidden|sr-only|size-5|md:.*|hero-.*)$/;
const NEW_CLASSES = ['p-3', 'mt-1', 'gap-3', 'text-base', 'text-slate-700', 'rounded-md', 'shadow-md', 'btn-outline'];
const NEW_CONTROLS = ['Duplicate', 'Share', 'Help', 'Preview', 'Pin', 'History', 'Save draft', 'Edit tags'];
const NEW_TEXTS = ['Updated', 'Needs attention', 'See the guide for more', 'On hold', 'Overview', 'Back soon'];
const BLOCKS = 'div, section, form, table, ul, nav, header, footer, fieldset, p, h1, h2';
const CONTROLS = 'a, button, input:not([type=hidden]), select, textarea';
/** The text by which a person knows a target. */
const OWN_TEXT = 'a, button, label, legend, option, td[phx-click]';

export function restyle(root: Element, random: Random) {
  const replacements = new Map<string, string>();
  const replace = (name: string) => {
    const changes = !VISIBILITY.test(name) && random.chance(RESTYLED_SHARE);
    if (!replacements.has(name)) replacements.set(name, changes ? random.pick(NEW_CLASSES) : name);
    return replacements.get(name);
  };
  for (const element of root.querySelectorAll('[class]')) {
    element.className = [...element.classList].map(replace).join(' ');
  }
}

export function wrap(root: Element, random: Random) {
  for (const element of someKinds(root, `${BLOCKS}, ${CONTROLS}`, random).flat()) {
    const wrapper = document.createElement(
      element.closest('label, h2, p') && !element.matches(BLOCKS) ? 'span' : 'div',
    );
    wrapper.className = 'relative';
    element.replaceWith(wrapper);
    wrapper.append(element);
  }
}

/** A new control before a control, a new column before a cell, and a new note before a block. */
export function insertSiblings(root: Element, random: Random) {
  for (const kind of someKinds(root, `${BLOCKS}, a, button, td`, random)) {
    if (kind[0].hasAttribute('data-key')) continue;
    const [control, text] = [random.pick(NEW_CONTROLS), random.pick(NEW_TEXTS)];
    const markup: Record<string, string> = {
      a: `<a href="/${control.toLowerCase().replace(' ', '-')}" class="link" data-new>${control}</a>`,
      button: `<button type="button" phx-click="${control.toLowerCase().replace(' ', '_')}" class="btn" data-new>${control}</button>`,
      td: `<td class="p-2">${text}</td>`,
    };
    const html = markup[kind[0].localName] ?? `<div class="alert text-sm">${text}</div>`;
    for (const element of kind) element.insertAdjacentHTML('beforebegin', html);
  }
}

/** Headings, notes and a row's other values change. Its name, and each control's own text, stay. */
export function reword(root: Element, random: Random) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode as Text;
    const text = node.data.trim();
    const parent = node.parentElement!;
    const isRelated = parent.closest(OWN_TEXT) || text === parent.closest('[data-key]')?.getAttribute('data-key');
    if (text && !isRelated && random.chance(REWORDED_SHARE)) node.data = random.pick(NEW_TEXTS);
  }
}

/** Elements are of a kind when the same tags and classes lead to them. Rows count as one, and columns apart. */
function someKinds(root: Element, selector: string, random: Random) {
  const kindOf = (element: Element): string => {
    if (element === root) return '';
    const place = element.matches('[data-key], li') ? '' : [...element.parentElement!.children].indexOf(element);
    return `${kindOf(element.parentElement!)} ${element.localName}.${element.className}${place}`;
  };
  const kinds = Map.groupBy(root.querySelectorAll(selector), kindOf);
  return [...kinds.values()].filter(() => random.chance(KIND_SHARE));
}
