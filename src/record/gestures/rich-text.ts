import { originOf } from '../../locate/dom';
import { type Context, isFresh } from '../context';
import { editedElement, recordEdit } from '../fields';
import type { Draft } from '../step-log';
import { formattingOf } from './formatted-text';

/** An editor redraws within a frame or two of the key or the click that it answers. */
const REDRAW_MS = 500;

/**
 * Keeps the formatting of a rich text editor in its `fill_in` step. What a toolbar or a shortcut does depends on the
 * selection, which no step holds, so the step has the content that they gave, and not the clicks and keys.
 */
export function recordRichText(context: Context): void {
  const { host, steps, page } = context;
  let editor: HTMLElement | undefined;
  let known: string | undefined;

  const observer = new host.window.MutationObserver(() => {
    const [before, html] = [known, editor && formattingOf(editor)];
    known = html;
    const { gesture } = steps;
    if (!editor || html === before || !isFresh(gesture, REDRAW_MS) || gesture.kind === 'page') return;
    const isTyping = gesture.kind === 'field' && gesture.element === editor;
    const isAnswer = page.traffic.lastReceived > gesture.time;
    const isEmptied = html === undefined && editor.innerText.trim() === '';
    if (isTyping || !(isAnswer || isEmptied)) recordContent(context, editor, html, isTyping ? undefined : gesture);
  });
  host.signal.addEventListener('abort', () => observer.disconnect());

  const watch = (event: Event): void => {
    const element = editedElement(originOf(event)) as HTMLElement | undefined;
    if (!element?.isContentEditable || element === editor) return;
    [editor, known] = [element, formattingOf(element)];
    observer.disconnect();
    observer.observe(element, { subtree: true, childList: true, characterData: true, attributes: true });
  };
  for (const type of ['focusin', 'keydown', 'beforeinput'] as const) host.listen(type, watch);
}

function recordContent(context: Context, editor: Element, html: string | undefined, cause: Draft | undefined): void {
  const { steps, secrets } = context;
  const events = cause && isOnlyFormatting(cause) ? cause.step?.events : undefined;
  if (cause && events) steps.retract(cause);
  recordEdit(context, editor);
  const draft = steps.gesture;
  if (draft?.step?.type !== 'fill_in') return;
  const isPlain = typeof draft.step.value === 'string' && !secrets.shows(editor.textContent ?? '');
  steps.amend(draft, { html: isPlain ? html : undefined });
  for (const event of events ?? []) steps.addEvent(draft, event);
}

/** Whether the gesture has told the server nothing but the editor's new content. */
function isOnlyFormatting({ step }: Draft): boolean {
  if (!step?.events || step.lands) return false;
  const reportsContent = step.type !== 'paste' && step.events.every(({ type }) => type === 'hook' || type === 'change');
  return step.events.length === 0 || reportsContent;
}
