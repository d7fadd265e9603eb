import { MODIFIERS, modifiersOf } from '../flow/modifiers';
import { methodOf, targetsNewTab } from '../flow/new-tabs';
import type { StepOf } from '../flow/step';
import { isButton, isToggle, originOf } from '../locate/dom';
import { begin, type Context, isFresh, newDraft, targetFor } from './context';
import { editedElement, typingDraft } from './fields';
import { afterListeners, commitOnChange } from './gestures/page-change';
import { recordPastes } from './gestures/paste';
import { recordRichText } from './gestures/rich-text';
import { submitInNewTab } from './requests';
import type { Draft } from './step-log';

const EDITING_KEYS =
  /^(?:Backspace|Delete|Dead|Process|Unidentified|Shift|CapsLock|AltGraph|Home|End|Arrow(?:Left|Right))$/;
const EDITING_SHORTCUTS = /^[vxzy]$|^Backspace$|^Delete$/i;
/** The browser submits in the same task as the key. The margin is for a busy page. */
const SUBMIT_MS = 1000;

export function recordKeys(context: Context): void {
  const { host, open, steps } = context;

  recordPastes(context);
  recordRichText(context);

  host.listen('keydown', (event) => {
    const origin = originOf(event);
    // Autofill sends a keydown with no key.
    if (!event.isTrusted || !origin || !event.key) return;
    const edited = editedElement(origin);
    if (edited && isTyping(event, edited)) return void (open.key = typingDraft(context, edited));
    open.syncTyping?.();
    const element = origin.matches('html, body') ? undefined : origin;
    open.key = begin(context, 'key', element, (draft) => ({
      type: 'press',
      key: event.key,
      modifiers: modifiersOf(event),
      target: element && targetFor(context, draft, element),
    }));
    open.key.key = event.key;
    if (mayActInPage(event, edited))
      commitOnChange(context, open.key, () => event.defaultPrevented || !isBrowsers(event, origin));
  });

  host.listen('submit', (event) => {
    const form = event.target as HTMLFormElement;
    if (event.isTrusted) enterSubmits(context, form);
    open.submission = { form, submitter: event.submitter, time: Date.now() };
    const { gesture } = steps;
    if (!event.isTrusted || !isFresh(gesture, SUBMIT_MS)) return;
    if (gesture.kind === 'click' || gesture.submits) steps.commit(gesture);
    // The browser tells this page nothing of a request in another tab.
    if (targetsNewTab(form, event.submitter) && methodOf(form, event.submitter) !== 'dialog')
      afterListeners(
        context,
        event,
        () => event.defaultPrevented || submitInNewTab(context, gesture, form, event.submitter),
      );
  });

  for (const type of ['focus', 'blur'] as const) {
    host.listen(type, (event) => {
      const element = originOf(event);
      if (element) context.secrets.kindOf(element);
      // The window's own focus changes whenever the tester turns to the editor, and is no part of the flow.
      if (!element) open[type] = undefined;
      if (!event.isTrusted || !element?.hasAttribute(`phx-${type}`)) return;
      open[type] = newDraft(context, 'focus', element, (draft) => ({
        type,
        target: targetFor(context, draft, element),
      }));
    });
  }
}

/**
 * Enter in a field submits its form through a click on the default button, if there is one. Turns the key's draft into
 * a submit step, and says whether `origin`, that button or the form, was acting for the key.
 */
export function enterSubmits(context: Context, origin: Element): boolean {
  const draft = context.steps.gesture;
  const field = draft?.element as HTMLInputElement | undefined;
  if (!isFresh(draft, SUBMIT_MS) || draft.key !== 'Enter' || !field?.matches('input, select') || isButton(field))
    return false;
  const button = isButton(origin) ? (origin as HTMLButtonElement) : undefined;
  if (!field.form || (button ? button.form : origin) !== field.form) return false;
  if (draft.submits) return true;

  const submit = (own: Draft): Omit<StepOf<'submit'>, 'id'> => ({
    type: 'submit',
    target: targetFor(context, own, field),
    button: button && targetFor(context, own, button, { type: 'click_button' }),
  });
  const described = submit(draft);
  draft.submits = true;
  if (draft.step)
    context.steps.amend(draft, { ...described, key: undefined, modifiers: undefined } as Partial<StepOf<'submit'>>);
  else draft.describe = () => ({ events: context.page.isBlind ? undefined : [], ...described });
  return true;
}

/** What a key does inside a rich text editor shows in its content, which the editor's own step holds. */
function mayActInPage({ key }: KeyboardEvent, edited: Element | undefined): boolean {
  if (MODIFIERS.some((name) => name === key)) return false;
  return key === 'Escape' || !(edited as HTMLElement | undefined)?.isContentEditable;
}

/** Whether the browser answers the key with a click, a submit, an edit or a move of the focus, which is then the step. */
function isBrowsers({ key }: KeyboardEvent, origin: Element): boolean {
  if (key === ' ') return origin.matches('button, summary, input, select');
  if (key !== 'Enter') return key === 'Tab';
  return origin.matches('a[href], button, summary, select, textarea') || Boolean((origin as HTMLInputElement).form);
}

function isTyping(event: KeyboardEvent, element: Element): boolean {
  if (isToggle(element) || element.matches('select, [type=file]')) return false;
  if (event.isComposing) return true;
  if ((event.ctrlKey || event.metaKey) && !event.altKey) return EDITING_SHORTCUTS.test(event.key);
  return [...event.key].length === 1 || EDITING_KEYS.test(event.key);
}
