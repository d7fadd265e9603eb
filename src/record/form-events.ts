import { objectOf, textOf } from '../common/json';
import { toFields } from '../flow/params';
import type { Fields, FormEvent, Value } from '../flow/sent-event';
import { formEventOf } from '../wire/frames/form';
import type { Message } from '../wire/frames/frame';
import type { Context } from './context';
import { type Values, valuesOf } from './form-values';
import { readerFor, receiverOf } from './receivers';
import type { Draft } from './step-log';

/** The browser's elements behind a phx-change or phx-submit. */
interface Origin {
  type: FormEvent['type'];
  form: Element | undefined;
  /** The field that changed. */
  input?: Element;
  submitter?: Element | null;
  /** The field has a phx-change of its own, which sends it alone. */
  single?: boolean;
}

export function formEvent(context: Context, message: Message, draft: Draft): FormEvent {
  const payload = objectOf(message.payload);
  const name = textOf(payload.event) ?? '';
  const changed = changedName(message);
  const origin = changed === undefined ? submitOrigin(context) : changeOrigin(context, changed, draft);
  const { type, form, input, submitter, single } = origin;

  const receiver = receiverOf(context, message);
  const bound = receiver.inHtml(single ? input : form);
  const source = bound && receiver.pushOf(bound, `phx-${type}`, name) ? receiver.selectorFor(bound) : undefined;

  const values = valuesOf(new URLSearchParams(textOf(payload.value)));
  const sending = { submitter, isLive: true, partial: single };
  const state = form && context.forms.stateOf(form, values, context.page.view(), sending);
  const fields = storedFields(context, source ? values : withBindingValues(values, payload.meta));
  const reader = readerFor(context, [form]);
  return {
    type,
    name,
    fields,
    changed: changed || undefined,
    single,
    form: state,
    source,
    own: (source !== undefined && isSentByCall(draft, origin)) || undefined,
    reads: reader.inFields(fields),
    ...receiver.facts(reader),
  };
}

/** The name of the input that a change event is about, or undefined for a submit. */
export function changedName(message: Message): string | undefined {
  const form = formEventOf(message);
  return form?.isChange ? (form.target ?? '') : undefined;
}

export function storedFields({ secrets }: Context, values: Values): Fields {
  const pairs = [...values].flatMap(([name, list]) =>
    list.map((value): [string, Value] => [name, secrets.sent(name, value)]),
  );
  return toFields(pairs);
}

function submitOrigin({ open: { submission } }: Context): Origin {
  return { type: 'submit', form: submission?.form, submitter: submission?.submitter };
}

/** Several forms can have a field of that name. The step's own field comes first, and then its form's. */
function changeOrigin({ host }: Context, changed: string, { element }: Draft): Origin {
  const named = changed ? [...host.window.document.getElementsByName(changed)] : [];
  const input =
    element?.getAttribute('name') === changed
      ? element
      : (named.find((field) => formOf(field) === formOf(element)) ?? named[0]);
  return {
    type: 'change',
    form: formOf(input ?? element),
    input,
    submitter: input?.matches('button') ? input : undefined,
    single: input?.hasAttribute('phx-change') || undefined,
  };
}

/** Whether the step's PhoenixTest call sends this form: by its button, by `submit/1`, or by setting its field. */
function isSentByCall({ effect, element, step }: Draft, { type, form, input }: Origin): boolean {
  const isInForm = formOf(element) === form;
  if (type === 'submit') return step?.type === 'submit' || (effect === 'submit' && isInForm);
  return (effect === 'field' && input === element) || (effect === 'dispatch-change' && isInForm);
}

/** A form's phx-value-* and JS.push values travel beside its fields. A test that has no source must pass them itself. */
function withBindingValues(values: Values, meta: unknown): Values {
  const extra = Object.entries(objectOf(meta)).filter(([key]) => key !== '_target');
  return new Map([...values, ...extra.map(([key, value]): [string, string[]] => [key, [String(value)]])]);
}

function formOf(element: Element | undefined): Element | undefined {
  return (element as HTMLInputElement | undefined)?.form ?? element?.closest('form') ?? undefined;
}
