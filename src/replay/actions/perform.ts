import type { ActionStep, ClickStep } from '../../flow/step';
import { isClick, isFieldStep } from '../../flow/step-kinds';
import type { Command } from '../command';
import type { PageCalls, PlayerHost } from '../host';
import { Stuck, type Waiter } from '../waiter';
import { drag } from './drag';
import { focusedElement, moveFocus, tell, windowOf } from './events';
import { setField } from './fields';
import { closeModal, press, submitImplicitly } from './keyboard';
import { type Pointer, reveal } from './pointer';

export interface Scene {
  host: PlayerHost;
  command: Command;
  waiter: Waiter;
  pointer: Pointer;
  calls: PageCalls;
  element?: Element;
  /** Where a drag ends. */
  destination?: Element;
  /** The form of the latest field step, which a submit without a target means. */
  form?: HTMLFormElement | null;
}

/** Does what the person did. Gives false where the page was already as the step would leave it. */
export async function perform(step: ActionStep, scene: Scene): Promise<boolean> {
  const { host, pointer, element } = scene;
  const { window } = host;
  if (element && isFieldStep(step)) return setField(step, element, scene.command, pointer);
  if (element && isClick(step)) click(step, element, scene);
  else if (step.type === 'submit') submit(scene);
  else if (step.type === 'press') {
    if (element) moveFocus(element.ownerDocument, element);
    const byDefault = step.key === 'Escape' ? (): void => closeModal(window.document) : undefined;
    press(element ?? window.document.body, step.key, step.modifiers, byDefault);
  } else if (step.type === 'scroll') (element ?? window).scrollTo({ top: step.top, behavior: 'instant' });
  else if (step.type === 'back' || step.type === 'forward') window.history[step.type]();
  else if (step.type === 'reload') window.location.reload();
  else if (step.type === 'reconnect') reconnect(host);
  else if (element) return useElement(step, element, scene);
  return true;
}

async function useElement({ type }: ActionStep, element: Element, scene: Scene): Promise<boolean> {
  const { ownerDocument } = element;
  const hasFocus = focusedElement(ownerDocument) === element;
  reveal(element);
  if (type === 'focus') moveFocus(ownerDocument, element);
  if (type === 'blur' && hasFocus) moveFocus(ownerDocument, undefined);
  if (type === 'blur' && !hasFocus) tell(element, ['blur', 'focusout']);
  if (type === 'hover') scene.pointer.hover(element);
  if (type === 'drag' && scene.destination) await drag(scene.pointer, element, scene.destination, scene.waiter);
  return type !== 'focus' || !hasFocus;
}

/** A popup blocker stops the tab that a synthetic click opens, and a sandbox must know a tab first. So the run opens it. */
function click({ lands }: ClickStep, element: Element, { pointer, calls }: Scene): void {
  const link = element.closest<HTMLAnchorElement>('a[href]:not([data-method], [download])');
  const isBlank = link?.getAttribute('target') === '_blank';
  if (!link || !/^https?:/.test(link.href) || !(isBlank || lands?.by === 'tab')) return pointer.click(element);
  const divert = (event: Event): void => {
    if (!event.defaultPrevented) calls.opens = link.href;
    event.preventDefault();
  };
  windowOf(link).addEventListener('click', divert);
  pointer.click(element, { ctrlKey: !isBlank });
  windowOf(link).removeEventListener('click', divert);
}

function submit({ element, form: lastForm }: Scene): void {
  const form = element ? element.closest('form') || (element as HTMLInputElement).form : lastForm;
  if (!form?.isConnected) throw new Stuck({ message: 'There is no form to submit. Fill in one of its fields first.' });
  if (!element) return submitImplicitly(form);
  moveFocus(element.ownerDocument, element);
  press(element, 'Enter', [], () => submitImplicitly(form));
}

function reconnect(host: PlayerHost): void {
  if (!host.window.document.querySelector('[data-phx-session]'))
    throw new Stuck({ message: 'This page has no LiveView, so there is no socket to drop.' });
  host.dropSocket();
}
