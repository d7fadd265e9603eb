import { baseName } from '../../../flow/files';
import type { Flow } from '../../../flow/flow';
import { nameKeys, nestFields } from '../../../flow/params';
import type { BindingEvent, FormEvent, Read } from '../../../flow/sent-event';
import type { Step, StepOf } from '../../../flow/step';
import * as ex from '../elixir';
import { fixturePath } from '../../fixtures';
import { type Entry, fieldsOf, type FormFields, overlay } from './form-values';
import type { PageReads } from './page-reads';

// LiveViewTest's calls for one recorded event, as stages of a pipe that starts with `view`.

const { call, raw, string } = ex;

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

/** `entries` are the values that steps have put in this form. */
export function formStages(step: Step, event: FormEvent, entries: Entry[], reads: PageReads): ex.Stage[] {
  if (step.type === 'upload' && step.refused && event.type === 'change') return refusedUploadStages(event, reads);
  const { type, name, source, form, changed, single } = event;
  const render = `render_${type}`;
  const params = (fields: FormFields, more: object = {}): ex.Expr =>
    reads.params({ ...nestFields(fields), ...more }, event.reads);
  const target = changed === undefined ? {} : { _target: nameKeys(changed).filter(Boolean) };
  const sent = entries.filter((entry) => entry.step.type !== 'upload' && (!single || entry.name === changed));

  const scripted = form?.scripted ?? [];
  const isDifferent = ({ name: field }: Entry): boolean => form?.typed?.includes(field) === true;
  const leavesOut = [...sent.filter(isDifferent), ...scripted].some(({ values }) => values.length === 0);
  // LiveViewTest merges what it is given over the rendered values, so only a bare event can leave one out.
  if (!source || !form || leavesOut) {
    return [
      ...receiverStages(event, reads),
      liveViewTest(render, [string(name), params(overlay(event.fields, sent), target)]),
    ];
  }

  const present = sent.filter((entry) => isDifferent(entry) || Object.hasOwn(event.fields, entry.name));
  // A button named `sort[]` adds to the list that the form's own inputs make, and the extra params replace that list.
  const submitter = [form.submitter ?? []]
    .flat()
    .map((button) => ({ name: button.name, values: [event.fields[button.name] ?? button.value].flat() }));
  const checked = fieldsOf(single ? [] : present.filter(isKnownToLiveViewTest));
  const unchecked = fieldsOf([
    ...present.filter(({ name: field }) => !Object.hasOwn(checked, field)),
    ...scripted,
    ...submitter,
  ]);
  const data = Object.keys(checked).length > 0 ? [params(checked)] : [];
  const extra = Object.keys({ ...unchecked, ...target }).length > 0 ? [params(unchecked, target)] : [];
  const element = liveViewTest(single ? 'element' : 'form', [reads.selector(source), ...data]);
  return [...childStages(event, reads), element, liveViewTest(render, extra)];
}

/** `form/3` checks its values against the rendered fields, and raises on a field or option that only a script knows. */
export function isKnownToLiveViewTest({ step }: Entry): boolean {
  const { serverCss, locator, problem } = step.target;
  // An option whose value is its text may have no value attribute, and LiveViewTest knows such a one as "".
  const mayLackValue = step.type === 'select' && step.options.some(({ text, value }) => text === value);
  return serverCss !== undefined && (locator !== undefined || (problem?.fix === 'add a label' && !mayLackValue));
}

/** Uploads the step's files through the form of `change`, the event that announced them. Refused ones are only announced. */
export function uploadStatements(
  step: StepOf<'upload'>,
  change: FormEvent,
  files: Flow['files'],
  reads: PageReads,
): ex.Statement[] {
  const entries = step.files.map((name) =>
    ex.atomMap({
      name: string(baseName(name)),
      content: call('File.read!', [string(fixturePath(name))]),
      type: string(files[name]?.type ?? ''),
    }),
  );
  const form = reads.selector(change.form?.css ?? 'form');
  const input = liveViewTest('file_input', [
    form,
    ex.atom(step.field?.name?.replace(/\[\]$/, '') ?? ''),
    ex.list(entries),
  ]);
  return [
    ex.match('upload', ex.chain(raw('view'), [...childStages(change, reads), input])),
    ...(step.refused ? [] : step.files).map((name) =>
      liveViewTest('render_upload', [raw('upload'), string(baseName(name))]),
    ),
  ];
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

function childStages({ views = [] }: Addressed, reads: PageReads): ex.Stage[] {
  return views.map((selector, index) => {
    const read: Read = { key: 'child_id', value: '', css: views.slice(0, index + 1).join(' '), attribute: 'id' };
    return liveViewTest('find_live_child', [isViewId(selector) ? string(selector.slice(1)) : reads.variable(read)]);
  });
}

export function isViewId(selector: string): boolean {
  return /^#[\w-]+$/.test(selector);
}
