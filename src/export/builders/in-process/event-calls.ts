import { nameKeys, nestFields } from '../../../flow/params';
import type { BindingEvent, FormEvent, Read, RequestEvent } from '../../../flow/sent-event';
import type { Step } from '../../../flow/step';
import * as ex from '../elixir';
import { type Entry, fieldsOf, type FormFields, overlay } from './form-values';
import type { PageReads } from './page-reads';

// LiveViewTest's calls for one recorded event, as stages of a pipe that starts with `view`.

const { raw, string } = ex;

export const liveViewTest = ex.importing('Phoenix.LiveViewTest', { only: true });

type Addressed = Pick<BindingEvent, 'views' | 'component' | 'cid'>;

/** From the element where that is possible, since then the test also fails when the binding is gone. */
export function bindingStages(event: BindingEvent, reads: PageReads): ex.Stage[] {
  const { type, name, source, given = [], params } = event;
  const render = `render_${type}`;
  const isMap = typeof params === 'object' && params !== null && !Array.isArray(params);
  const rest = isMap ? Object.entries(params).filter(([key]) => !source || !given.includes(key)) : undefined;
  const args =
    rest?.length === 0 || params === null ? [] : [reads.params(rest ? Object.fromEntries(rest) : params, event.reads)];
  if (!source) return [...receiverStages(event, reads), liveViewTest(render, [string(name), ...args])];
  const element = liveViewTest('element', [reads.selector(source)]);
  return [
    ...childStages(event, reads),
    element,
    liveViewTest(render, type === 'hook' ? [string(name), ...args] : args),
  ];
}

/** The values that a test passes with a form: those that `form/3` checks against the markup, and those that it would reject. */
export interface FormParams {
  checked: FormFields;
  unchecked: FormFields;
}

/** `entries` are the values that steps have put in this form. */
export function formStages(step: Step, event: FormEvent, entries: Entry[], reads: PageReads): ex.Stage[] {
  if (step.type === 'upload' && step.refused && event.type === 'change') return refusedUploadStages(event, reads);
  const { type, name, source, changed, single } = event;
  const render = `render_${type}`;
  const params = (fields: FormFields, more: object = {}): ex.Expr[] =>
    Object.keys({ ...fields, ...more }).length > 0
      ? [reads.params({ ...nestFields(fields), ...more }, event.reads)]
      : [];
  const target = changed === undefined ? {} : { _target: nameKeys(changed).filter(Boolean) };
  const given = formParams(event, entries);
  if (!given || !source) {
    const all = params(overlay(event.fields, sentEntries(event, entries)), target);
    return [...receiverStages(event, reads), liveViewTest(render, [string(name), ...all])];
  }
  const element = liveViewTest(single ? 'element' : 'form', [reads.selector(source), ...params(given.checked)]);
  return [...childStages(event, reads), element, liveViewTest(render, params(given.unchecked, target))];
}

/**
 * What a test must pass besides what the server has rendered. LiveViewTest merges that over the rendered values, so
 * there is no answer for a form that left one of those out, which only an event without its element can do.
 */
export function formParams(event: FormEvent, entries: Entry[]): FormParams | undefined {
  const { source, form, single } = event;
  if (!source || !form) return undefined;
  const { scripted = [], typed = [], submitter } = form;
  const sent = sentEntries(event, entries);
  const unrendered = sent.filter(({ name }) => typed.includes(name));
  if ([...unrendered, ...scripted].some(({ values }) => values.length === 0)) return undefined;

  const given = sent.filter((entry) => unrendered.includes(entry) || isNewToServer(entry, event));
  const checked = fieldsOf(single ? [] : given.filter(isKnownToLiveViewTest));
  // A button named `sort[]` adds to the list that the form's own inputs make, and the extra params replace that list.
  const button = submitter && {
    name: submitter.name,
    values: [event.fields[submitter.name] ?? submitter.value].flat(),
  };
  const rest = given.filter(({ name }) => !Object.hasOwn(checked, name));
  return { checked, unchecked: fieldsOf([...rest, ...scripted, ...(button ? [button] : [])]) };
}

/** `follow_trigger_action` sends what `form/3` was given in place of the rendered params under the same top key. */
export function canFollowTrigger(given: FormParams | undefined, { form, fields = {} }: RequestEvent): boolean {
  if (!given || form?.scripted?.length || form?.submitter || Object.keys(given.unchecked).length > 0) return false;
  const replaced = new Set(Object.keys(given.checked).map((name) => nameKeys(name)[0]));
  return Object.entries(fields).every(
    ([name, value]) => value === '' || Object.hasOwn(given.checked, name) || !replaced.has(nameKeys(name)[0]),
  );
}

function sentEntries({ single, changed }: FormEvent, entries: Entry[]): Entry[] {
  return entries.filter(({ step, name }) => step.type !== 'upload' && (!single || name === changed));
}

/** A value that an earlier change event has sent, and that is as the server renders it, need not be said again. */
function isNewToServer({ name, step }: Entry, { fields, changed }: FormEvent): boolean {
  const wasSent = step.events?.some(({ type }) => type === 'change') === true;
  return Object.hasOwn(fields, name) && (name === changed || !wasSent);
}

/** `form/3` checks its values against the rendered fields, and raises on a field or option that only a script knows. */
export function isKnownToLiveViewTest({ step }: Entry): boolean {
  const { serverCss, locator, problem } = step.target;
  // An option whose value is its text may have no value attribute, and LiveViewTest knows such a one as "".
  const mayLackValue = step.type === 'select' && step.options.some(({ text, value }) => text === value);
  return serverCss !== undefined && (locator !== undefined || (problem?.fix === 'add a label' && !mayLackValue));
}

/** The change event that announces the files in `upload`, for the server to refuse. */
function refusedUploadStages(change: FormEvent, reads: PageReads): ex.Stage[] {
  const form = liveViewTest('form', [reads.selector(change.form?.css ?? 'form')]);
  return [...childStages(change, reads), form, liveViewTest('render_change', [raw('upload')])];
}

function receiverStages(event: Addressed, reads: PageReads): ex.Stage[] {
  const target =
    event.component === undefined ? event.cid && reads.variable(event.cid, 'cid') : reads.selector(event.component);
  return [...childStages(event, reads), ...(target ? [liveViewTest('with_target', [target])] : [])];
}

export function childStages({ views = [] }: Addressed, reads: PageReads): ex.Stage[] {
  return views.map((selector, index) => {
    const read: Read = { key: 'child_id', value: '', css: views.slice(0, index + 1).join(' '), attribute: 'id' };
    return liveViewTest('find_live_child', [isViewId(selector) ? string(selector.slice(1)) : reads.variable(read)]);
  });
}

export function isViewId(selector: string): boolean {
  return /^#[\w-]+$/.test(selector);
}
