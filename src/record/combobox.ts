// Joins the gestures that pick an option in a combobox into one step.

import type { Combobox } from '../flow/combobox';
import type { FormEvent } from '../flow/sent-event';
import type { ActionStep, StepOf } from '../flow/step';
import { isClick, targetOf } from '../flow/step-kinds';
import { chunksOf, collapse } from '../locate/dom';
import { stableParts } from '../locate/stable-text';
import { type Context, newDraft, targetFor } from './context';
import type { Draft } from './step-log';

const SEARCH_FIELD = '[role=combobox], input:is([type=text], [type=search], :not([type]))';
const OTHER_FIELDS = 'select, textarea, input:not([type=hidden]), button[type=submit]';
const WIDGET = '[phx-hook], [data-phx-component]';
const OPTION = '[role=option], li';
const OPENING_TYPES = ['focus', 'click', 'click_button', 'fill_in', 'press'];

/** Looks at the latest steps, and joins them if they turn out to be a pick, or the leaving of its field. */
export function joinPick(context: Context): void {
  const { trail } = context.steps;
  const [previous, last] = [trail.at(-2), trail.at(-1)];
  if (!previous?.step || !last?.step || !context.steps.isLatest(last)) return;
  if (previous.step.type === 'select') return joinClosing(context, previous, last);
  const field = previous.element;
  if (!field?.matches(SEARCH_FIELD)) return;
  const earlier = trail.slice(0, -1);
  const opening = earlier.slice(earlier.findLastIndex((draft) => !isOpening(draft, field)) + 1);
  const option = opening.length > 0 ? pickedOption(context, field, last) : undefined;
  if (option) join(context, field, opening, last, option);
}

/** The browser reports a change once more as the person leaves a combobox's field. That is no doing of their next gesture. */
export function leavingPick(context: Context, changed: string): Draft | undefined {
  const { last, gesture } = context.steps;
  const field = context.steps.isLatest(last) ? last.pickedIn : undefined;
  if (field?.getAttribute('name') !== changed || !gesture?.running || gesture.step) return undefined;
  return newDraft(context, 'focus', field, (draft) => ({ type: 'blur', target: targetFor(context, draft, field) }));
}

function isOpening({ element, step }: Draft, field: Element): boolean {
  if (element !== field || !step || !OPENING_TYPES.includes(step.type) || step.dialog) return false;
  return !('modifiers' in step && step.modifiers) && !step.events?.some(({ type }) => type === 'submit');
}

/** The option's text, if the gesture took one: by its role, or by having set a value of the form. */
function pickedOption(context: Context, field: Element, draft: Draft): string | undefined {
  const { step, element } = draft;
  if (!step || !element) return undefined;
  const setsValue = changeOf(step) !== undefined;
  if (step.type === 'press') return step.key === 'Enter' && setsValue ? optionByKey(context, field, draft) : undefined;
  return isClick(step) && element !== field && takesOption(draft, field, setsValue) ? step.target.name : undefined;
}

/** A button beside the list, such as the one that clears the field, sets a value too. */
function takesOption({ element, around = [] }: Draft, field: Element, setsValue: boolean): boolean {
  if (around.some((at) => at.matches('[role=option]'))) return true;
  const isButton = element?.matches('button') && !around.some((at) => at.matches(OPTION));
  return setsValue && around.includes(widgetOf(field) as Element) && !isButton;
}

/** After Enter, the option is the one of the list that the field or the widget still shows. */
function optionByKey({ page }: Context, field: Element, { before, element }: Draft): string | undefined {
  const widget = widgetOf(field);
  if (!widget || element !== field || !('page' in before)) return undefined;
  const listed = [...(before.see(widget).element?.querySelectorAll(OPTION) ?? [])];
  const shown = chunksOf(widget).filter((chunk) => !widget.contains(chunk.element.closest(OPTION)));
  const texts = [(field as HTMLInputElement).value, ...shown.map(({ text }) => text).reverse()];
  const text = texts.find((each) => listed.some((option) => collapse(option.textContent) === each));
  return text && stableParts(text, page.view().ids)[0];
}

/** The hook or component around the field, if it holds no other field. */
function widgetOf(field: Element): Element | undefined {
  const widget = field.parentElement?.closest(WIDGET);
  const others = [...(widget?.querySelectorAll(OTHER_FIELDS) ?? [])].filter((other) => other !== field);
  return widget && others.length === 0 ? widget : undefined;
}

function changeOf({ events = [] }: ActionStep): FormEvent | undefined {
  return events.findLast((event): event is FormEvent => event.type === 'change' && !event.single);
}

function join({ steps }: Context, field: Element, opening: Draft[], last: Draft, option: string): void {
  const gestures = opening.map(({ step }) => step) as Combobox['opening'];
  const { events: _events, lands: _lands, ...choice } = last.step as Combobox['choice'];
  const change = changeOf(last.step as ActionStep);
  const target = gestures.map(targetOf).find(Boolean) ?? { name: '' };
  const value = change?.fields[change.changed ?? ''];
  const isComponent = widgetOf(field)?.hasAttribute('data-phx-component');
  const receivers = gestures.flatMap(({ events = [] }) => events.map((event) => 'source' in event && event.component));
  const joined: Partial<StepOf<'select'>> & { key: undefined } = {
    type: 'select',
    key: undefined,
    target: { ...target, locator: undefined, alternatives: undefined, problem: undefined, later: undefined },
    field: { type: 'combobox', name: change?.changed, form: change?.form?.key },
    options: [{ text: option, value: typeof value === 'string' ? value : undefined }],
    combobox: { opening: gestures, choice, option, component: (isComponent && receivers.find(Boolean)) || undefined },
  };
  for (const draft of opening) steps.retract(Object.assign(draft, { unsent: false, closed: true }));
  last.pickedIn = field;
  steps.amend(last, joined);
}

function joinClosing({ steps }: Context, pick: Draft, leaving: Draft): void {
  const [select, closing] = [pick.step, leaving.step];
  if (select?.type !== 'select' || !select.combobox) return;
  if (closing?.type !== 'blur' || leaving.element !== pick.pickedIn) return;
  const events = [...(select.combobox.closing?.events ?? []), ...(closing.events ?? [])];
  steps.retract(leaving);
  steps.amend(pick, { combobox: { ...select.combobox, closing: { ...closing, type: 'blur', events } } });
}
