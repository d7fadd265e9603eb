import { modifierFlags } from '../../flow/modifiers';
import { BUBBLES, fire, windowOf } from './events';

const KEY_CODES: Record<string, number> = {
  Backspace: 8,
  Tab: 9,
  Enter: 13,
  Escape: 27,
  PageUp: 33,
  PageDown: 34,
  End: 35,
  Home: 36,
  ArrowLeft: 37,
  ArrowUp: 38,
  ArrowRight: 39,
  ArrowDown: 40,
  Delete: 46,
};

/** Sends a key. The browser does nothing for a synthetic one, so `byDefault` stands in unless the page prevents it. */
export function press(element: Element, key: string, modifiers: string[] = [], byDefault?: () => void): void {
  const view = windowOf(element);
  const keyCode = Object.hasOwn(KEY_CODES, key)
    ? KEY_CODES[key]
    : key.length === 1
      ? key.toUpperCase().charCodeAt(0)
      : 0;
  const init = {
    ...BUBBLES,
    view,
    key,
    keyCode,
    code: codeOf(key),
    ...modifierFlags(modifiers),
  };
  const send = (type: string): boolean => element.dispatchEvent(new view.KeyboardEvent(type, init));
  const isPrintable = (key.length === 1 || key === 'Enter') && !init.ctrlKey && !init.metaKey;
  if (send('keydown') && (!isPrintable || send('keypress'))) byDefault?.();
  send('keyup');
}

/** What Enter in a field does: a click on the form's default button, or a submit if it has none. */
export function submitImplicitly(form: HTMLFormElement): void {
  const controls = (form.getRootNode() as ParentNode).querySelectorAll<HTMLButtonElement>('button, input');
  const button = [...controls].find((each) => each.form === form && ['submit', 'image'].includes(each.type));
  // A field named "requestSubmit" would hide the form's own method.
  if (button) button.click();
  else windowOf(form).HTMLFormElement.prototype.requestSubmit.call(form);
}

/** The browser pastes nothing for a synthetic event, so only the page's scripts act on it. */
export function paste(element: Element, text: string, html?: string): void {
  const view = windowOf(element);
  const clipboardData = new view.DataTransfer();
  clipboardData.setData('text/plain', text);
  if (html) clipboardData.setData('text/html', html);
  element.dispatchEvent(new view.ClipboardEvent('paste', { ...BUBBLES, clipboardData }));
}

/** An editor watches its element, and takes in what it finds there. `html` must come from `formattedHtml`. */
export function replaceHtml(editor: Element, html: string): void {
  editor.innerHTML = html;
  windowOf(editor).getSelection()?.collapse(editor, editor.childNodes.length);
  fire(editor, 'input');
}

/** Replaces a field's text in one edit, as a paste does. */
export function replaceText(element: Element, text: string): void {
  const view = windowOf(element);
  const edit = { ...BUBBLES, inputType: text ? 'insertText' : 'deleteContentBackward', data: text || null };
  const isEditor = (element as HTMLElement).isContentEditable;
  if (isEditor) view.getSelection()?.selectAllChildren(element);
  if (!element.dispatchEvent(new view.InputEvent('beforeinput', edit))) return;
  // Only this edits rich text as the browser would, and editors build on that.
  if (isEditor) return void element.ownerDocument.execCommand(text ? 'insertText' : 'delete', false, text);
  (element as HTMLInputElement).value = text;
  element.dispatchEvent(new view.InputEvent('input', { ...edit, cancelable: false }));
  fire(element, 'change');
}

function codeOf(key: string): string {
  if (/^[a-z]$/i.test(key)) return `Key${key.toUpperCase()}`;
  if (/^\d$/.test(key)) return `Digit${key}`;
  return key === ' ' ? 'Space' : key.length > 1 ? key : '';
}
