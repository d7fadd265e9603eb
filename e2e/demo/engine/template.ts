import type { Component } from './view';

export type Part = string | number | false | null | undefined | Markup | Template | Rows | Mounted;

/** Text that is already HTML. */
export interface Markup {
  kind: 'markup';
  html: string;
}

/** The `statics` array is the same object on each run of a tagged template, so it also tells templates apart. */
export interface Template {
  kind: 'template';
  statics: readonly string[];
  parts: Part[];
  isRooted: boolean;
}

export type StreamChanges = [ref: string, inserts: [string, number, null, false][], deletes: string[], reset?: true];

/** A comprehension. Every row comes from the same template. */
export interface Rows {
  kind: 'rows';
  rows: { key: string; template: Template }[];
  stream?: StreamChanges;
}

export interface Mounted {
  kind: 'component';
  component: Component;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Not named `html`, because Prettier would then rewrite the whitespace, which tests can see. */
export function heex(statics: TemplateStringsArray, ...parts: Part[]): Template {
  return { kind: 'template', statics, parts, isRooted: false };
}

/** A template with one root element. The client leaves it alone, typed values included, until it changes. */
export function rooted(statics: TemplateStringsArray, ...parts: Part[]): Template {
  return { kind: 'template', statics, parts, isRooted: true };
}

export function each<Item>(items: Item[], keyOf: (item: Item) => unknown, render: (item: Item) => Template): Rows {
  return { kind: 'rows', rows: items.map((item) => ({ key: String(keyOf(item)), template: render(item) })) };
}

export function mounted(component: Component): Mounted {
  return { kind: 'component', component };
}

export type Attributes = Record<string, string | number | boolean | undefined>;

export function attrs(attributes: Attributes): Markup {
  const written = Object.entries(attributes).map(([name, value]) => {
    if (value === false || value === undefined) return '';
    return value === true ? ` ${name}` : ` ${name}="${escapeHtml(String(value))}"`;
  });
  return { kind: 'markup', html: written.join('') };
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
}

export function toHtml(part: Part): string {
  if (part === false || part === null || part === undefined) return '';
  if (typeof part !== 'object') return escapeHtml(String(part));
  switch (part.kind) {
    case 'markup':
      return part.html;
    case 'template':
      return part.statics.map((text, index) => text + toHtml(part.parts[index])).join('');
    case 'rows':
      return part.rows.map(({ template }) => toHtml(template)).join('');
    case 'component':
      return toHtml(part.component.render(0));
  }
}
