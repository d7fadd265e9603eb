import { modifierFlags } from '../../flow/modifiers';
import { formattedHtml } from '../../flow/rich-text';
import type { ActionStep, FieldStep, StepOf } from '../../flow/step';
import { byType, type ByType } from '../../flow/step-kinds';
import { resolveValue } from '../../secrets/stand-ins';
import type { Command } from '../command';
import type { PageCalls, PlayerHost } from '../host';
import { Stuck, type Waiter } from '../waiter';
import { drag } from './drag';
import { focusedElement, moveFocus, tell } from './events';
import { setField } from './fields';
import { paste, press, submitImplicitly } from './keyboard';
import { divertingTabs } from './new-tabs';
import { type Pointer, reveal } from './pointer';
import { closeTopmost } from './top-layer';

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

const BUTTONS: Record<string, number> = { middle_click: 1, right_click: 2 };

/** `element` is the step's own, or the body for a step that has none. False says that nothing had to change. */
const ACTIONS: ByType<ActionStep, false | void | Promise<void>, [element: Element, scene: Scene]> = {
  visit: () => undefined,
  back: (_step, _element, { host }) => host.window.history.back(),
  forward: (_step, _element, { host }) => host.window.history.forward(),
  reload: (_step, _element, { host }) => host.window.location.reload(),
  reconnect: (_step, _element, { host }) => reconnect(host),
  click_link: click,
  click_button: click,
  click,
  double_click: click,
  right_click: click,
  middle_click: click,
  fill_in: field,
  select: field,
  check: field,
  uncheck: field,
  choose: field,
  upload: field,
  submit: (_step, element, scene) => divertingTabs(element, scene.calls, () => submit(scene)),
  press({ target, key, modifiers }, element) {
    if (target) moveFocus(element.ownerDocument, element);
    press(element, key, modifiers, key === 'Escape' ? () => closeTopmost(element.ownerDocument) : undefined);
  },
  paste(step, element, { command }) {
    if (step.target) moveFocus(element.ownerDocument, element);
    paste(element, resolveValue(step.value, command.secrets), formattedHtml(step));
  },
  focus(_step, element) {
    if (focusedElement(element.ownerDocument) === element) return false;
    reveal(element);
    return moveFocus(element.ownerDocument, element);
  },
  blur(_step, element) {
    reveal(element);
    if (focusedElement(element.ownerDocument) === element) moveFocus(element.ownerDocument, undefined);
    else tell(element, ['blur', 'focusout']);
  },
  hover(_step, element, { pointer }) {
    reveal(element);
    pointer.hover(element);
  },
  scroll: ({ target, top }, element, { host }) =>
    (target ? element : host.window).scrollTo({ top, behavior: 'instant' }),
  drag: (_step, element, { pointer, destination = element, waiter }) => drag(pointer, element, destination, waiter),
};

/** Does what the person did. Gives false where the page was already as the step would leave it. */
export async function perform(step: ActionStep, scene: Scene): Promise<boolean> {
  return (await byType(ACTIONS, step, scene.element ?? scene.host.window.document.body, scene)) !== false;
}

function field(step: FieldStep, element: Element, { command, pointer }: Scene): false | undefined {
  return setField(step, element, command, pointer) ? undefined : false;
}

function click(step: StepOf<'click' | 'double_click'>, element: Element, { pointer, calls }: Scene): void {
  const { type, lands, modifiers } = step;
  const link = element.closest('a[href]');
  // A flow of version 1 does not say which key opened the tab.
  const isUnexplained = lands?.by === 'tab' && type !== 'middle_click' && link && !link.hasAttribute('target');
  const init = { ...modifierFlags(modifiers ?? (isUnexplained ? ['Control'] : [])), button: BUTTONS[type] };
  divertingTabs(element, calls, () => pointer.click(element, init, type === 'double_click' ? 2 : 1));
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
