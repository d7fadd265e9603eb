import { isListName, nestFields } from '../../../flow/params';
import type { FormEvent, FormState, RequestEvent } from '../../../flow/sent-event';
import type { ActionStep } from '../../../flow/step';
import { isClick, isFieldStep } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { isKnownToLiveViewTest } from '../../builders/in-process/event-calls';
import { type Entry, fieldsOf, type FormFields, overlay } from '../../builders/in-process/form-values';
import { phoenixTest } from '../phoenix-test/calls';
import { click, isPortable } from './clicks';
import type { Session } from './session';

export const NO_CALL: Problem = { reason: 'PhoenixTest 0.2 has no call that sends what the browser sent.' };

interface Sending {
  session: Session;
  step: ActionStep;
  event: FormEvent | RequestEvent;
  form: FormState;
  /** What steps have put in the form. */
  entries: Entry[];
}

/** When `fill_form` and `submit_form` will not do. The first that holds gives the reason. */
const RULES: [holds: (sending: Sending) => boolean, problem: Problem][] = [
  [isNoWholeForm, NO_CALL],
  [uploadsFile, { reason: 'PhoenixTest 0.2 cannot upload a file.' }],
  [hasList, { reason: 'PhoenixTest 0.2 misreads an input whose name ends in [].' }],
  [hasValueBeyondMarkup, NO_CALL],
  [goesElsewhere, NO_CALL],
];

export function formCalls(session: Session, step: ActionStep, event: FormEvent | RequestEvent): ex.Stage[] | Problem {
  const { form } = event;
  if (!form?.css || !isPortable(form.css)) return NO_CALL;
  const sending = { session, step, event, form, entries: session.tab.values.sentBy(event) };
  const broken = RULES.find(([holds]) => holds(sending));
  if (broken) return broken[1];

  const args = [ex.selector(form.css), ex.json(nestFields(valuesOf(sending)))];
  if (event.type === 'change') return [phoenixTest('fill_form', args)];
  return form.submitter ? byButton(sending, args) : [phoenixTest('submit_form', args)];
}

/** Only a click sends a button's name and value. */
function byButton({ session, step, event }: Sending, args: ex.Expr[]): ex.Stage[] | Problem {
  const button = isClick(step) && step.target.tag === 'button' ? click(step, session.tab.live) : undefined;
  const filling = session.unsent || event.type === 'request' ? [phoenixTest('fill_form', args)] : [];
  return button ? [...filling, ...button] : NO_CALL;
}

/** A controller gets what the library collects, which loses all but one nested default, so there every field is given. */
function valuesOf({ event: { type, fields = {} }, form, entries }: Sending): FormFields {
  if (type !== 'request')
    return fieldsOf(entries.filter(({ step, name }) => step.type !== 'upload' && Object.hasOwn(fields, name)));
  const { [form.submitter?.name ?? '']: _button, ...all } = overlay(fields, entries);
  return all;
}

function isNoWholeForm({ event }: Sending): boolean {
  return event.type !== 'request' && (!event.source || event.single === true);
}

/** A LiveView has the files by the time of its submit, unless the browser had held them back. */
function uploadsFile({ step, event, entries }: Sending): boolean {
  if (event.type === 'submit' && event.uploads) return true;
  return entries.some((entry) => entry.step.type === 'upload') && (event.type === 'request' || step.type === 'upload');
}

function hasList({ event: { fields = {} }, entries }: Sending): boolean {
  return [...Object.keys(fields), ...entries.map(({ name }) => name)].some(isListName);
}

function hasValueBeyondMarkup({ event, form, entries }: Sending): boolean {
  if (form.scripted?.length || event.reads || (event.type !== 'request' && form.misread)) return true;
  return entries.some((entry) => entry.values.length === 0 || !isKnownToLiveViewTest(entry));
}

/** It posts no form from a LiveView, follows nothing after `fill_form`, and sends a change only for a field. */
function goesElsewhere({ session, step, event, form }: Sending): boolean {
  if (form.diverted) return true;
  if (event.type === 'request') return session.tab.live === true;
  return event.type === 'change' && (step.lands !== undefined || !isFieldStep(step));
}
