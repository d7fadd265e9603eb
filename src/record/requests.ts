import type { RequestEvent } from '../flow/sent-event';
import { digestOf } from '../effects/suggest';
import { isLongPollUrl } from '../wire/frames/transport';
import { addressFacts, currentCause, followsOwnLink } from './attribution';
import { type Context, isFresh } from './context';
import { enteredBy } from './entered';
import { currentPairs, fieldsOf, valuesOf } from './form-values';
import type { PageCall } from './host';
import { readerFor, storedFields } from './live-events';
import { timeoutAfter } from './server-page';
import type { Draft } from './step-log';

const METHODS = ['get', 'post', 'put', 'patch', 'delete'] as const;
/** A form's request starts in a task of its own, soon after its submit event. */
const SUBMISSION_MS = 2000;
/** A push this soon came from a message that the view sent itself, which a test handles within the action. */
const AT_ONCE_MS = 80;
const FETCH_MS = 1000;
const MAX_DIGEST_LENGTH = 100_000;

/** Notes the HTTP requests that steps cause: page loads here, and through `notePageCall` new tabs and scripts' own. */
export function recordRequests(context: Context): void {
  const { window, signal } = context.host;
  window.navigation.addEventListener('navigate', (event) => onNavigate(context, event), { signal });
}

function onNavigate(context: Context, event: NavigateEvent): void {
  const { steps, page, open } = context;
  const { url, sameDocument } = event.destination;
  if (!event.isTrusted || sameDocument || event.navigationType === 'traverse' || !/^https?:/.test(url)) return;
  open.syncTyping?.();
  const cause = currentCause(context);
  const isOwnReload = event.navigationType === 'reload' && cause?.kind !== 'click';
  const latest = steps.isLatest(steps.last) ? steps.last : undefined;
  if (page.traffic.redirect || isOwnReload) return handOff(context, latest, url);

  const draft = cause ?? latest;
  if (draft) steps.commit(draft);
  const request = draft && requestEvent(context, draft, url, event.formData, event.sourceElement);
  if (draft && request)
    steps.addEvent(draft, { ...request, download: event.downloadRequest === null ? undefined : true });
  if (event.downloadRequest === null) handOff(context, draft, url);
}

function requestEvent(
  context: Context,
  draft: Draft,
  url: string,
  body: FormData | null,
  source: Element | null,
): RequestEvent {
  const { open, forms, page } = context;
  const submission = open.submission && Date.now() - open.submission.time < SUBMISSION_MS ? open.submission : undefined;
  const sourceForm = source?.localName === 'form' ? source : (source as HTMLButtonElement | null)?.form;
  const byMethodLink = body !== null && draft.element?.hasAttribute('data-method') === true;
  const form = byMethodLink ? undefined : (sourceForm ?? (body ? submission?.form : undefined));
  const asked = body ? String(body.get('_method') ?? 'post').toLowerCase() : 'get';
  const method = METHODS.find((known) => known === asked) ?? 'post';
  if (!form && !body)
    return { type: 'request', method, ...addressFacts(context, url, draft), own: followsOwnLink(draft) || undefined };

  const submitter = submission?.form === form ? submission?.submitter : undefined;
  const texts = body
    ? [...body].filter((pair): pair is [string, string] => typeof pair[1] === 'string')
    : [...new URL(url).searchParams];
  const values = valuesOf(texts.length > 0 || !form ? texts : currentPairs(fieldsOf(form)));
  const fields = storedFields(context, values);
  const address = addressFacts(context, body ? url : (url.split('?')[0] ?? url), draft, form);
  const reads = [...(address.reads ?? []), ...(readerFor(context, [form, draft.element]).inFields(fields) ?? [])];
  const triggered = form?.hasAttribute('phx-trigger-action') === true;
  const burst = page.traffic.bursts.at(-1);
  const submits = draft.step?.type === 'submit' || (draft.effect === 'submit' && submitter === draft.element);
  return {
    type: 'request',
    method,
    ...address,
    reads: reads.length > 0 ? reads : undefined,
    fields: values.size > 0 ? fields : undefined,
    form: form && forms.stateOf(form, values, page.view(), { submitter, isLive: false }),
    triggered: triggered || undefined,
    timeout: triggered && burst && !burst.after && burst.delay > AT_ONCE_MS ? timeoutAfter(burst) : undefined,
    own: (byMethodLink ? draft.effect === 'method' : submits && !triggered) || undefined,
  };
}

/** Leaves word for the next document, which cannot otherwise tell a step's navigation from a typed address. */
function handOff(context: Context, draft: Draft | undefined, url: string): void {
  const { host, page, secrets } = context;
  if (host.window !== host.window.top) return;
  const before = draft?.before ?? page.view();
  const { path, text } = 'page' in before ? digestOf(before) : before;
  host.remember({
    handoff: {
      time: Date.now(),
      url: secrets.inPath(url),
      step: draft?.step,
      suggested: draft?.suggested ?? [],
      before: { path: secrets.inPath(path), text: secrets.blank(text.slice(0, MAX_DIGEST_LENGTH)) },
      ownRow: draft?.ownRow ?? [],
      entered: draft && enteredBy(context, draft),
      late: page.traffic.redirect === 'push' || undefined,
    },
  });
}

/** The old page hears nothing of a navigation in a new tab. `click` is the event whose default action opens it. */
export function openInNewTab(context: Context, draft: Draft, url: string, click?: Event): void {
  const { host, steps } = context;
  const record = (): void => {
    if (click?.defaultPrevented || !/^https?:/.test(url)) return;
    steps.commit(draft);
    const address = addressFacts(context, url, draft);
    steps.addEvent(draft, { type: 'request', method: 'get', ...address, own: followsOwnLink(draft) || undefined });
    steps.amend(draft, { lands: { path: address.path, pattern: address.pattern, live: false, by: 'tab' } });
    draft.settled = true;
    handOff(context, draft, url);
  };
  if (click) host.window.setTimeout(record);
  else record();
}

export function notePageCall(context: Context, call: PageCall): void {
  const { steps, secrets } = context;
  const draft = steps.gesture;
  if (!draft || !isFresh(draft, 'url' in call ? FETCH_MS : FETCH_MS + call.waited)) return;
  if (call.kind === 'open') return openInNewTab(context, draft, call.url);
  if (call.kind === 'fetch') return noteFetch(context, draft, call.url);
  const { kind, message, accepted, answer } = call;
  draft.time = Date.now();
  const stored = answer === undefined ? undefined : secrets.answer(message, answer);
  steps.amend(draft, { dialog: { kind, message: secrets.blank(message), accepted, answer: stored } });
}

/** A step whose only effect is a script's request to the app cannot pass for one that stays in the browser. */
function noteFetch({ host, steps, secrets }: Context, draft: Draft, url: string): void {
  const { origin, pathname } = new URL(url);
  if (origin !== host.window.origin || draft.kind === 'page' || isLongPollUrl(url)) return;
  if (draft.step?.events?.some(({ type }) => type !== 'fetch')) return;
  steps.addEvent(draft, { type: 'fetch', path: secrets.blank(pathname) });
}
