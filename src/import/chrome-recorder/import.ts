import { cssString } from '../../common/css';
import { UserError } from '../../common/user-error';
import { newFlow } from '../../flow/flow';
import { checkFlow } from '../../flow/flow-file';
import { MODIFIERS } from '../../flow/modifiers';
import type { Value } from '../../flow/sent-event';
import type { StepOf } from '../../flow/step';
import type { Imported } from '../imported';
import { type Described, describeSelectors, importTarget, secretKindOf } from './import-target';
import { type RecorderStep, recordingSchema } from './schema';

const BLANK_TAB = /^(about:blank|chrome:\/\/(new-tab-page|newtab)\/?)$/;
/** In a field, these only move the caret or the focus, or make the change that is recorded anyway. */
const EDITING_KEY = /^(.|Tab|Backspace|Delete|Home|End|CapsLock|Arrow(Left|Right)|Process|Dead|Unidentified)$/u;
const CLICK_TYPES: Record<string, string | undefined> = { a: 'click_link', button: 'click_button' };

type Draft = { type: string; target?: StepOf<'click'>['target']; [key: string]: unknown };
type Of<Type> = RecorderStep & { type: Type };

/** The import so far. A string in place of new steps says why the recorded step is left out. */
interface State {
  steps: Draft[];
  origin: string;
  held: Set<string>;
  secrets: Map<string, string[]>;
}

export function isRecording(data: unknown): boolean {
  return typeof data === 'object' && data !== null && 'title' in data && 'steps' in data && !('format' in data);
}

export function importRecording(data: unknown): Imported {
  const parsed = recordingSchema.safeParse(data);
  if (!parsed.success) {
    const { path = [], message } = parsed.error.issues[0] ?? {};
    const place =
      typeof path[1] === 'number' ? `Step ${path[1] + 1}, "${path.slice(2).join('.')}"` : `"${path.join('.')}"`;
    throw new UserError(`This Chrome Recorder file is not valid. ${place}: ${message}.`);
  }
  const { title, steps } = parsed.data;
  const state: State = { steps: [], origin: originOf(steps), held: new Set(), secrets: new Map() };
  const notes: string[] = [];
  const tabs = ['main'];
  steps.forEach((step, index) => {
    const result = convert(step, state);
    if (typeof result === 'string') return notes.push(`Step ${index + 1} (${step.type}) was left out: ${result}`);
    if (step.target && !tabs.includes(step.target) && result.length > 0) {
      tabs.push(step.target);
      const opener = state.steps.findLast(({ type }) => type.startsWith('click'));
      if (opener) opener.lands = { by: 'tab', path: pathOf(step.target, state.origin), live: false };
    }
    const tab = tabs.indexOf(step.target ?? 'main') + 1;
    state.steps.push(...result.map((draft) => (tab > 1 ? { ...draft, tab } : draft)));
  });
  const numbered = state.steps.map((step, index) => ({ ...step, id: `imported-${index + 1}` }));
  return { flow: checkFlow({ ...newFlow(title, state.origin), steps: numbered }), notes };
}

function originOf(steps: RecorderStep[]): string {
  const urls = steps.flatMap((step, index) => {
    if (step.type !== 'navigate' || BLANK_TAB.test(step.url)) return [];
    if (/^https?:\/\//i.test(step.url) && URL.canParse(step.url)) return step.url;
    throw new UserError(
      `Step ${index + 1} opens ${JSON.stringify(step.url.slice(0, 60))}. Plume opens only web pages.`,
    );
  });
  if (!urls[0]) throw new UserError('The recording never opens a page. Give it a "navigate" step.');
  return new URL(urls[0]).origin;
}

function pathOf(address: string, origin: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  const isLocal = url?.origin === origin && !url.pathname.startsWith('//');
  return isLocal ? url.pathname + url.search + url.hash : address;
}

function convert(step: RecorderStep, state: State): Draft[] | string {
  if (step.plume === 'wait') return [];
  if (step.plume) return [{ type: '', ...step.plume }];
  if (step.frame?.length) return 'it is inside a frame, which the file knows only by number.';
  switch (step.type) {
    case 'navigate':
      return BLANK_TAB.test(step.url) ? [] : [{ type: 'visit', path: pathOf(step.url, state.origin) }];
    case 'keyDown':
    case 'keyUp':
      return convertKey(step, state);
    case 'scroll':
      return [
        {
          type: 'scroll',
          top: step.y ?? 0,
          target: step.selectors && importTarget(describeSelectors(step.selectors), false),
        },
      ];
    case 'waitForElement':
      return convertWait(step);
    case 'change':
    case 'click':
    case 'doubleClick':
    case 'hover':
      return convertAction(step, state);
    case 'setViewport':
      return [];
    case 'waitForExpression':
      return 'Plume does not run scripts from a file. Add an assertion in its place.';
    default:
      return 'Plume has no such step.';
  }
}

function convertAction(step: Of<'change' | 'click' | 'doubleClick' | 'hover'>, state: State): Draft[] | string {
  const described = describeSelectors(step.selectors);
  // The text selector of a field is its value.
  const isTyped = [...state.secrets.values()]
    .flat()
    .some((secret) => described.text && secret.startsWith(described.text));
  const element = step.type === 'change' || isTyped ? { ...described, text: undefined } : described;
  const target = importTarget(element, step.type === 'change');
  if (!target) return 'it has only an XPath selector. Record it again with CSS selectors turned on.';
  if (step.type === 'hover') return [{ type: 'hover', target }];
  if (step.type !== 'change') {
    if (step.button && step.button !== 'primary') return `Plume has no ${JSON.stringify(step.button)} click.`;
    const click = {
      type: (Object.hasOwn(CLICK_TYPES, element.tag ?? '') && CLICK_TYPES[element.tag ?? '']) || 'click',
      target,
    };
    return step.type === 'doubleClick' ? [click, { ...click }] : [click];
  }
  // The clicks that focus a field and its earlier values are all part of one intent.
  const isSameField = (last?: Draft): boolean =>
    ['click', 'fill_in', 'select'].includes(last?.type ?? '') &&
    (last?.target?.css ?? last?.target?.name) === (target.css ?? target.name);
  while (isSameField(state.steps.at(-1))) state.steps.pop();
  if (element.tag === 'select') return [{ type: 'select', target, options: [{ text: step.value, value: step.value }] }];
  return [{ type: 'fill_in', target, value: conceal(step.value, element, state) }];
}

function conceal(value: string, element: Described, { secrets }: State): Value {
  const kind = value ? secretKindOf(element) : undefined;
  if (!kind) return value;
  // Chrome writes a change for each pause in the typing, so a longer value replaces its own beginning.
  const seen = secrets.get(kind) ?? [];
  const known = seen.includes(value)
    ? seen.indexOf(value)
    : seen.findIndex((earlier) => value.startsWith(earlier) || earlier.startsWith(value));
  const index = known < 0 ? seen.length : known;
  secrets.set(kind, seen.toSpliced(index, 1, value));
  return { $secret: index === 0 ? kind : `${kind}_${index + 1}` };
}

function convertKey({ type, key }: Of<'keyDown' | 'keyUp'>, { steps, held }: State): Draft[] {
  const isModifier = MODIFIERS.some((name) => name === key);
  if (isModifier) held[type === 'keyDown' ? 'add' : 'delete'](key);
  if (isModifier || type === 'keyUp') return [];
  const last = steps.at(-1);
  const field = last?.type === 'fill_in' ? last.target : undefined;
  const inField = field !== undefined || ['input', 'textarea'].includes(last?.target?.tag ?? '');
  if (inField && (EDITING_KEY.test(key) || last?.target?.tag === 'textarea')) return [];
  if (field && key === 'Enter' && held.size === 0) return [{ type: 'submit', target: field }];
  return [{ type: 'press', key, target: field, modifiers: held.size > 0 ? [...held] : undefined }];
}

function convertWait(step: Of<'waitForElement'>): Draft[] | string {
  const { operator = '>=', count = 1, visible = true, attributes = {}, properties = {} } = step;
  const { css, hosts, text: words } = describeSelectors(step.selectors);
  const { textContent, innerText = textContent, value, checked, ...others } = properties;
  const none = count === 0 && operator !== '>=';
  if (!css && !words) return 'it has no CSS or text selector.';
  if (Object.keys(others).length > 0)
    return `Plume cannot check the property ${JSON.stringify(Object.keys(others)[0])}.`;
  if (!none && operator !== '==' && (operator !== '>=' || count !== 1))
    return `Plume cannot check for ${operator} ${count} elements.`;
  const filters = Object.entries(attributes).map(([name, wanted]) => `[${name}=${cssString(wanted)}]`);
  const text = innerText ?? (css ? undefined : words);
  return [
    {
      type: visible === none ? 'refute_has' : 'assert_has',
      selector: (css ?? '*') + filters.join(''),
      ...{ hosts, text, value, checked },
      exact: innerText === undefined ? undefined : true,
      count: operator === '==' && !none ? count : undefined,
      unchecked: true,
    },
  ];
}
