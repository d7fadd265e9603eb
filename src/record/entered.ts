import type { SentEvent } from '../flow/sent-event';
import type { ActionStep, FieldStep } from '../flow/step';
import { isAction, isFieldStep, isSubmitOrRequest, leadsAway, targetOf } from '../flow/step-kinds';
import type { Entered } from '../effects/scene';
import { collapse, unique } from '../locate/dom';
import { isIdKey } from '../locate/record-ids';
import type { Context } from './context';
import type { Draft } from './step-log';

const MAX_LENGTH = 200;

type Submission = Extract<SentEvent, { type: 'submit' | 'request' }> | Extract<SentEvent, { single?: boolean }>;

/** What the form held that the step submitted, if it did. Secrets are no strings, and so are left out. */
export function enteredBy({ steps }: Context, { step, entered }: Draft): Entered | undefined {
  const sent = step?.events?.find(isSubmitOrRequest);
  if (entered || !sent || !('form' in sent) || !sent.form) return entered;
  const earlier = steps.recent
    .map((each) => each.step())
    .filter((each) => each.id !== step?.id)
    .filter(isAction);
  const onThisPage = earlier.slice(earlier.findLastIndex(leadsAway) + 1);
  const fields = onThisPage.filter(isFieldStep).filter(({ field }) => field?.form === sent.form?.key);
  const latest = fields.filter((each, index) => !fields.slice(index + 1).some((later) => replaces(later, each)));
  const sinceLastSubmit = onThisPage.slice(
    onThisPage.findLastIndex(({ events }) => events?.some(isSubmitOrRequest)) + 1,
  );
  return {
    values: texts([...latest.flatMap(shownValues), ...widgetValues(sinceLastSubmit, sent)]),
    held: texts(Object.values(sent.fields ?? {}).flat()),
  };
}

function texts(all: unknown[]): string[] {
  return unique(
    all.flatMap((value) => (typeof value === 'string' && value.trim() ? collapse(value).slice(0, MAX_LENGTH) : [])),
  );
}

function replaces(later: FieldStep, { field, target }: FieldStep): boolean {
  const isOneOfMany = field?.name?.endsWith('[]');
  return later.field?.name === field?.name && (!isOneOfMany || later.target.css === target.css);
}

function shownValues(step: FieldStep): unknown[] {
  if (step.type === 'fill_in') return [step.value];
  if (step.type === 'select') return step.options.map(({ text }) => text);
  if (step.type === 'upload') return step.files;
  if (step.type === 'choose') return [step.target.name];
  if (!step.field?.name?.endsWith('[]')) return [String(step.type === 'check')];
  return step.type === 'check' ? [step.target.name] : [];
}

/** A widget is no field: its script or the server puts the value in a hidden one. A page may show that, or its label. */
function widgetValues(steps: ActionStep[], { fields = {}, form }: Submission): unknown[] {
  const gestures = steps.filter((step) => !isFieldStep(step));
  const events = gestures.flatMap((step) => step.events ?? []);
  const changed = events.flatMap((event) => (event.type === 'change' && event.changed) || []);
  const names = [...changed, ...(form?.scripted ?? []).map(({ name }) => name)].filter((name) => !isIdKey(name));
  const held = Object.values(fields).flat();
  const pushed = events.flatMap((event) => ('params' in event ? namedValues(event.params) : []));
  const setsField = (event: SentEvent): boolean =>
    event.type === 'change' ||
    ('params' in event && Object.values(event.params ?? {}).some((value) => held.includes(String(value))));
  const labels = gestures.filter((step) => step.events?.some(setsField)).map((step) => targetOf(step));
  return [
    ...names.flatMap((name) => fields[name] ?? []),
    ...pushed.filter((value) => held.includes(value)),
    ...labels.flatMap((target) => (target && target.row?.inner === undefined ? [target.name] : [])),
  ];
}

function namedValues(params: unknown): string[] {
  return Object.entries(params ?? {}).flatMap(([key, value]) => (isIdKey(key) ? [] : [String(value)]));
}
