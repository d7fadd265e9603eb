import { updateBetween } from './apply-edits';
import type { Edit } from './edit';
import { isListName } from './params';
import { isSecret } from './secrets';
import type { SentEvent, Value } from './sent-event';
import type { Step } from './step';
import { isAction, isAssertion, isFieldStep } from './step-kinds';

/** The keys under which a step names or expects text on the page. */
const TEXT_KEYS = ['name', 'text', 'value', 'selected'];
const SELECTOR_KEYS = ['within', 'selector', 'inline', 'serverCss', 'source', 'css'];

/** Puts a test value in place of a secret, in steps and in what they sent. */
export function replaceSecret(steps: Step[], name: string, value: string): Edit[] {
  return updates(steps, (step) => mapDeep(step, (part) => (isSecret(part) && part.$secret === name ? value : part)));
}

/**
 * A form sends every field each time, so a field's value stands in the events of its own step and of those after it.
 * Targets that replay events would otherwise go on sending the old value. `steps` starts with the edited step.
 */
export function carryValue(before: Step, steps: Step[]): Edit[] {
  const [after] = steps;
  const [from, to] = [before, after].map((step) => step && sentValue(step));
  if (!isFieldStep(before) || from === undefined || to === undefined || isSame(from, to)) return [];
  const name = before.field?.name;
  const isSameField = (step: Step): boolean => isFieldStep(step) && step.field?.name === name;
  const own = steps.filter((step) => step.session === before.session && step.tab === before.tab);
  const end = own.findIndex((step, index) => index > 0 && (isSameField(step) || leavesPage(own[index - 1])));

  const carry = (event: SentEvent): SentEvent => {
    if ('fields' in event && name !== undefined && isSame(event.fields?.[name], from)) {
      return { ...event, fields: { ...event.fields, [name]: to } };
    }
    if (!('params' in event) || event.type === 'click' || from === '') return event;
    return { ...event, params: mapDeep(event.params, (part) => (isSame(part, from) ? to : part)) };
  };
  return updates(own.slice(0, end < 0 ? undefined : end), (step) =>
    isAction(step) && step.events ? { ...step, events: step.events.map(carry) } : step,
  );
}

/** Makes steps that look for the text `from`, as a whole, look for `to`. */
export function replaceMentions(steps: Step[], from: string, to: string): Edit[] {
  if (!from.trim() || !to.trim()) return [];
  const contains = (text: string): string => `contains(${JSON.stringify(text)})`;
  const inSelector = (part: unknown, key: string): unknown =>
    typeof part === 'string' && SELECTOR_KEYS.includes(key) ? part.split(contains(from)).join(contains(to)) : part;
  const inText = (part: unknown, key: string): unknown =>
    part === from && TEXT_KEYS.includes(key) ? to : inSelector(part, key);

  return updates(steps, (step) => {
    if (step.type === 'assert_path' || step.type === 'refute_path') {
      return { ...step, query: mapDeep(step.query, (part) => (part === from ? to : part)) };
    }
    if (isAssertion(step)) return mapDeep(step, inText);
    return mapDeep(step, (part, key) =>
      ['target', 'to'].includes(key) ? mapDeep(part, inText) : inSelector(part, key),
    );
  });
}

function sentValue(step: Step): Value | Value[] | undefined {
  if (step.type === 'fill_in') return step.value;
  if (step.type !== 'select') return undefined;
  const values = step.options.flatMap((option) => option.value ?? []);
  if (values.length < step.options.length) return undefined;
  return isListName(step.field?.name ?? '') ? values : values.at(-1);
}

function leavesPage(step: Step | undefined): boolean {
  if (!step || !isAction(step)) return false;
  return step.type === 'visit' || (step.lands !== undefined && step.lands.by !== 'patch');
}

function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function updates(steps: Step[], change: (step: Step) => Step): Edit[] {
  return steps.flatMap((step) => updateBetween(step, change(step)) ?? []);
}

/** Copies data, with `replace` asked first about every part. What it replaces is not entered. */
function mapDeep<Data>(data: Data, replace: (part: unknown, key: string) => unknown, key = ''): Data {
  const replaced = replace(data, key);
  if (replaced !== data || typeof data !== 'object' || data === null) return replaced as Data;
  if (Array.isArray(data)) return data.map((item: unknown) => mapDeep(item, replace, key)) as Data;
  return Object.fromEntries(Object.entries(data).map(([name, part]) => [name, mapDeep(part, replace, name)])) as Data;
}
