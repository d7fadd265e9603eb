import type { RequestEvent } from '../flow/sent-event';
import { addressFacts, followsOwnLink } from './attribution';
import type { Context } from './context';
import { storedFields } from './form-events';
import { currentPairs, fieldsOf, valuesOf } from './form-values';
import { readerFor } from './receivers';
import { timeoutAfter } from './server-page';
import type { Draft } from './step-log';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'] as const;
/** A push this soon came from a message that the view sent itself, which a test handles within the action. */
const AT_ONCE_MS = 80;

/** A page load as the browser announces it. */
export interface Load {
  url: string;
  body: FormData | null;
  /** The link, form or button that began it. */
  source: Element | null;
}

/** The request of a link, of a `data-method` link, or of a form. */
export function requestEvent(context: Context, draft: Draft, load: Load): RequestEvent {
  if (load.body && draft.element?.hasAttribute('data-method'))
    return { ...withFields(context, draft, load), own: draft.effect === 'method' || undefined };
  const form = formOf(context, load);
  if (form) return formRequest(context, draft, load, form);
  if (load.body) return withFields(context, draft, load);
  const own = followsOwnLink(draft) || undefined;
  return { type: 'request', method: 'get', ...addressFacts(context, load.url, draft), own };
}

function formOf({ open }: Context, { source, body }: Load): Element | undefined {
  const form = source?.localName === 'form' ? source : (source as HTMLButtonElement | null)?.form;
  return form ?? (body ? open.submission?.form : undefined);
}

function formRequest(context: Context, draft: Draft, load: Load, form: Element): RequestEvent {
  const { open, forms, page } = context;
  const submitter = open.submission?.form === form ? open.submission.submitter : undefined;
  const request = {
    ...withFields(context, draft, load, form),
    form: forms.stateOf(form, valuesOf(pairsOf(load, form)), page.view(), { submitter, isLive: false }),
  };
  if (form.hasAttribute('phx-trigger-action')) return { ...request, triggered: true, timeout: triggerTimeout(context) };
  const isSentByCall = draft.step?.type === 'submit' || (draft.effect === 'submit' && submitter === draft.element);
  return { ...request, own: isSentByCall || undefined };
}

/** How long a test must wait for phx-trigger-action, where that came with a later server push. */
function triggerTimeout({ page }: Context): number | undefined {
  const burst = page.traffic.bursts.at(-1);
  return burst && !burst.after && burst.delay > AT_ONCE_MS ? timeoutAfter(burst) : undefined;
}

function withFields(context: Context, draft: Draft, load: Load, form?: Element): RequestEvent {
  const { url, body } = load;
  const values = valuesOf(pairsOf(load, form));
  const fields = storedFields(context, values);
  const address = addressFacts(context, body ? url : url.replace(/\?.*/s, ''), draft, form);
  const reads = [...(address.reads ?? []), ...(readerFor(context, [form, draft.element]).inFields(fields) ?? [])];
  return {
    type: 'request',
    method: methodOf(body),
    ...address,
    reads: reads.length > 0 ? reads : undefined,
    fields: values.size > 0 ? fields : undefined,
  };
}

function methodOf(body: FormData | null): RequestEvent['method'] {
  const asked = body ? String(body.get('_method') ?? 'post').toLowerCase() : 'get';
  return METHODS.find((known) => known === asked) ?? 'post';
}

/** The texts that the request carries, in its body or else in its query. */
function pairsOf({ url, body }: Load, form: Element | undefined): [string, string][] {
  const sent = body
    ? [...body].filter((pair): pair is [string, string] => typeof pair[1] === 'string')
    : [...new URL(url).searchParams];
  return sent.length > 0 || !form ? sent : currentPairs(fieldsOf(form));
}
