import { maskTokens, maskTokensIn } from '../../flow/tokens';
import { ELEMENT_NODE, TEXT_NODE } from '../../locate/dom';
import type { TestView } from '../../locate/test-view';
import { type KnownSecrets, MASK, Mask } from '../../secrets/mask';
import { escapeAttribute, MARKS, type Moment, type Snapshot } from './snapshot';
import { pictureOf, type Style, styleOf } from './styles';

/** A snapshot is taken while the person's click waits, so a larger page gets none. */
const MAX_ELEMENTS = 20_000;
const MAX_PICTURES = 30;
const VOID = /^(?:area|br|col|hr|img|input|meta|source|track|wbr)$/;
/** An empty template takes the place of each, so that the elements beside it keep their positions. */
const DROPPED = /^(?:script|noscript|object|embed|base|link|style|frame|frameset|noembed|noframes|xmp|plaintext)$/;
const DROPPED_ATTRIBUTES = /^(?:on|plume-)|^(?:srcdoc|srcset|ping|nonce|http-equiv|autofocus|shadowrootmode)$/i;
const PLAIN_NAME = /^[a-z_:@][\w:.@-]*$/i;

/** The page as text, with the state of its fields, and without scripts and secrets. Only reads the DOM. */
export function capture(
  view: TestView,
  marked: Element[],
  secrets: KnownSecrets,
  moment: Moment,
): Snapshot | undefined {
  const { browser } = view;
  if (browser.getElementsByTagName('*').length > MAX_ELEMENTS) return undefined;
  const roots = new Set([browser, ...marked.map((element) => element.getRootNode() as Document)]);
  const mask = new Mask(
    secrets,
    [...roots].flatMap((root) => [...root.querySelectorAll('input, textarea')]),
  );
  const writer = new Writer(mask, new Set(marked));
  const html = writer.element(browser.documentElement);
  return {
    path: maskTokens(mask.text(view.path)),
    width: browser.defaultView?.innerWidth ?? 0,
    scrollY: browser.defaultView?.scrollY ?? 0,
    ...moment,
    html,
    serverHtml: writer.element(view.page.root),
    styles: writer.styles,
  };
}

class Writer {
  readonly styles: Record<string, string> = {};
  #pictures = 0;
  /** The rules for the pictures of the document that is being written. */
  #pictureSlots = '';

  constructor(
    private readonly mask: Mask,
    private readonly marked: Set<Element>,
  ) {}

  element(element: Element): string {
    const { localName: tag } = element;
    const { sheet } = element as Partial<LinkStyle>;
    if (sheet) return this.#slot(styleOf(sheet));
    if (tag === 'plume-overlay') return '';
    if (DROPPED.test(tag) || !PLAIN_NAME.test(tag)) return '<template></template>';
    const isSecret = this.mask.isSecretField(element);
    const attributes = [...this.#attributes(element, isSecret)].map(
      ([name, value]) => ` ${name}="${escapeAttribute(value)}"`,
    );
    const start = `<${tag}${attributes.join('')}>`;
    return VOID.test(tag) ? start : `${start}${this.#content(element, isSecret)}</${tag}>`;
  }

  #content(element: Element, isSecret: boolean): string {
    const { localName: tag, shadowRoot, ownerDocument } = element;
    if (tag === 'iframe') return '';
    // The parser drops a first line break in these two.
    if (tag === 'textarea') return `\n${this.#text(isSecret ? MASK : (element as HTMLTextAreaElement).value)}`;
    const children =
      (tag === 'pre' ? '\n' : '') +
      this.#children((tag === 'template' && (element as HTMLTemplateElement).content) || element);
    if (element === ownerDocument.body) return children + this.#adopted(ownerDocument) + this.#takePictureSlots();
    if (!shadowRoot) return children;
    return `<template shadowrootmode="open">${this.#children(shadowRoot)}${this.#adopted(shadowRoot)}</template>${children}`;
  }

  #children(parent: Node): string {
    let html = '';
    for (let node = parent.firstChild; node; node = node.nextSibling) {
      if (node.nodeType === ELEMENT_NODE) html += this.element(node as Element);
      else if (node.nodeType === TEXT_NODE) html += this.#text((node as Text).data);
    }
    return html;
  }

  #text(text: string): string {
    return maskTokensIn(this.mask.text(text)).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  }

  #attributes(element: Element, isSecret: boolean): Map<string, string> {
    const attributes = new Map<string, string>();
    for (const name of element.getAttributeNames()) {
      const value = element.getAttribute(name) ?? '';
      if (!PLAIN_NAME.test(name) || DROPPED_ATTRIBUTES.test(name) || /^\s*javascript:/i.test(value)) continue;
      const masked = this.mask.attribute(name, value);
      // An embedded picture is as random as a token.
      attributes.set(name, masked.includes('data:') ? masked : maskTokensIn(masked));
    }
    if (element.ownerDocument.defaultView) {
      this.#addState(element, attributes);
      this.#addEmbedded(element, attributes);
    }
    if (this.marked.has(element)) attributes.set(MARKS.target, '');
    if (!isSecret) return attributes;
    for (const name of ['value', 'content']) if (attributes.get(name)) attributes.set(name, MASK);
    return attributes.set(MARKS.secret, '');
  }

  /** What the browser shows and the markup does not say. */
  #addState(element: Element, attributes: Map<string, string>): void {
    const toggle = (name: string, isOn: boolean): unknown =>
      isOn ? attributes.set(name, '') : attributes.delete(name);
    const { localName: tag } = element;
    if (tag === 'option') toggle('selected', (element as HTMLOptionElement).selected);
    if (tag === 'dialog') toggle(MARKS.modal, element.matches(':modal'));
    if (tag === 'input') {
      const { type, checked, value } = element as HTMLInputElement;
      if (type === 'checkbox' || type === 'radio') toggle('checked', checked);
      else if (type !== 'file' && (value || attributes.has('value'))) attributes.set('value', this.mask.text(value));
    }
  }

  /** A frame's document, and an image's pixels. */
  #addEmbedded(element: Element, attributes: Map<string, string>): void {
    const { localName: tag } = element;
    if (tag === 'iframe') {
      const inner = element.checkVisibility() && (element as HTMLIFrameElement).contentDocument?.documentElement;
      const outerSlots = this.#takePictureSlots();
      attributes.set('srcdoc', inner ? `<!doctype html>${this.element(inner)}` : '');
      this.#pictureSlots = outerSlots;
    }
    const picture =
      tag === 'img' && this.#pictures++ < MAX_PICTURES && pictureOf(element as HTMLImageElement, MARKS.picture);
    if (!picture) return;
    attributes.set(MARKS.picture, picture.id);
    this.#pictureSlots += this.#slot(picture);
  }

  #adopted(root: Document | ShadowRoot): string {
    return [...(root.adoptedStyleSheets ?? [])].map((sheet) => this.#slot(styleOf(sheet))).join('');
  }

  #takePictureSlots(): string {
    const slots = this.#pictureSlots;
    this.#pictureSlots = '';
    return slots;
  }

  #slot({ key, text }: Style): string {
    this.styles[key] = text;
    return `<style plume-style="${key}"></style>`;
  }
}
