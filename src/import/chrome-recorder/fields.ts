import { MODIFIERS } from '../../flow/modifiers';
import type { Value } from '../../flow/sent-event';
import { TEXT_OR_SELECT } from '../../flow/step-kinds';
import type { Problem } from '../../flow/target';
import { ONLY_XPATH } from './clicks';
import { type Described, describeSelectors, importTarget, secretKindOf } from './import-target';
import { type Converted, heldKeys, type NewStep, type Of, type State } from './state';

/** In a field, these only move the caret or the focus, or make the change that is recorded anyway. */
const EDITING_KEY = /^(.|Tab|Backspace|Delete|Home|End|CapsLock|Arrow(Left|Right)|Process|Dead|Unidentified)$/u;
/** Nobody presses these in a select. */
const TYPING_KEY = /^(.|Backspace|Delete|CapsLock|Process|Dead)$/u;
const CLIPBOARD_KEY = /^[acvxyz]$/i;

const UNKNOWN_FIELD: Problem = {
  reason: 'The recording does not say whether the field takes text or is a select, and each takes another call.',
  fix: 'choose what it is in the editor, or record the step with Plume',
};
const UNKNOWN_OPTION: Problem = {
  reason: "The recording has the option's value, and PhoenixTest goes by its text.",
  fix: "give the option's text in the editor, or record the step with Plume",
};

export function convertChange({ selectors, value }: Of<'change'>, state: State): Converted {
  const element = { ...describeSelectors(selectors), text: undefined };
  const target = importTarget(element, true);
  if (!target) return ONLY_XPATH;
  const earlier = takeEarlierSteps(state, target.css ?? target.name);
  if (element.tag === 'select')
    return [{ type: 'select', target: importTarget(element, true, UNKNOWN_OPTION), options: [{ text: value, value }] }];

  const stored = conceal(value, element, state);
  const step: NewStep = { type: 'fill_in', target, value: stored };
  if (element.tag || typeof stored !== 'string' || earlier.some((before) => wasTyped(before, value))) return [step];
  state.noteTyping = () => Object.assign(step, { target, field: undefined });
  return [Object.assign(step, { target: importTarget(element, true, UNKNOWN_FIELD), field: { type: TEXT_OR_SELECT } })];
}

/** The clicks that focus a field and its earlier values are all part of one intent. */
function takeEarlierSteps({ steps }: State, field: string): NewStep[] {
  const isOnField = ({ type, target }: NewStep): boolean =>
    ['click', 'double_click', 'fill_in', 'select'].includes(type) && (target?.css ?? target?.name) === field;
  return steps.splice(steps.findLastIndex((step) => !isOnField(step)) + 1);
}

/** Chrome writes a change for each pause in the typing, so a text shows by growing or shrinking. */
function wasTyped({ type, field, value: before }: NewStep, value: string): boolean {
  if (type !== 'fill_in') return false;
  return (
    !field ||
    (typeof before === 'string' &&
      before !== '' &&
      value !== '' &&
      (value.startsWith(before) || before.startsWith(value)))
  );
}

function conceal(value: string, element: Described, { secrets }: State): Value {
  const kind = value ? secretKindOf(element) : undefined;
  if (!kind) return value;
  // A longer value replaces its own beginning.
  const seen = secrets.get(kind) ?? [];
  const known = seen.includes(value)
    ? seen.indexOf(value)
    : seen.findIndex((earlier) => value.startsWith(earlier) || earlier.startsWith(value));
  const index = known < 0 ? seen.length : known;
  secrets.set(kind, seen.toSpliced(index, 1, value));
  return { $secret: index === 0 ? kind : `${kind}_${index + 1}` };
}

export function convertKey({ type, key }: Of<'keyDown' | 'keyUp'>, state: State): Converted {
  const { held, steps } = state;
  if (MODIFIERS.some((name) => name === key)) {
    held[type === 'keyDown' ? 'add' : 'delete'](key);
    return [];
  }
  const last = steps.at(-1);
  const isEnter = key === 'Enter' && type === 'keyDown';
  if (last?.type === 'fill_in' && (isEnter || TYPING_KEY.test(key))) state.noteTyping?.();
  return type === 'keyUp' ? [] : convertPress(key, last, state);
}

function isEditing(key: string, { type, target }: NewStep): boolean {
  return target?.tag === 'textarea' || ((type === 'fill_in' || target?.tag === 'input') && EDITING_KEY.test(key));
}

function convertPress(key: string, last: NewStep | undefined, state: State): Converted {
  const field = last?.type === 'fill_in' ? last.target : undefined;
  if (last && isEditing(key, last)) return [];
  const modifiers = heldKeys(state);
  const shortcut = modifiers?.find((name) => name === 'Control' || name === 'Meta');
  if (shortcut && CLIPBOARD_KEY.test(key)) return `${shortcut}+${key} only selects, copies, pastes or undoes.`;
  if (field && key === 'Enter' && !modifiers) return [{ type: 'submit', target: field }];
  return [{ type: 'press', key, target: field, modifiers }];
}
