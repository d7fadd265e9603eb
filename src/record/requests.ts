import { digestOf } from '../effects/digest';
import { isLongPollUrl } from '../wire/frames/transport';
import { addressFacts } from './attribution';
import { currentCause } from './causes';
import { type Context, isFresh } from './context';
import { enteredBy } from './entered';
import type { PageCall } from './host';
import { type Load, requestEvent } from './request-events';
import type { Draft } from './step-log';

const FETCH_MS = 1000;
const MAX_DIGEST_LENGTH = 300_000;

/** Notes the HTTP requests that steps cause: page loads here, and through `notePageCall` new tabs and scripts' own. */
export function recordRequests(context: Context): void {
  const { window, signal } = context.host;
  const listener = (event: NavigateEvent): void => {
    if (loadsPage(event)) onNavigate(context, event);
  };
  window.navigation.addEventListener('navigate', listener, { signal });
}

function loadsPage({ isTrusted, destination, navigationType }: NavigateEvent): boolean {
  return isTrusted && !destination.sameDocument && navigationType !== 'traverse' && /^https?:/.test(destination.url);
}

function onNavigate(context: Context, event: NavigateEvent): void {
  const { steps, page, open } = context;
  const { url } = event.destination;
  open.syncTyping?.();
  const cause = currentCause(context);
  const isBrowsersReload = event.navigationType === 'reload' && cause?.kind !== 'click';
  const latest = steps.isLatest(steps.last) ? steps.last : undefined;
  if (page.traffic.redirect || isBrowsersReload) return handOff(context, latest, url);

  const draft = cause ?? latest;
  const download = event.downloadRequest === null ? undefined : true;
  if (draft) {
    steps.commit(draft);
    const request = requestEvent(context, draft, { url, body: event.formData, source: event.sourceElement });
    steps.addEvent(draft, { ...request, download });
  }
  if (!download) handOff(context, draft, url);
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
      entered: draft && enteredBy(context, draft),
      late: page.traffic.redirect === 'push' || undefined,
    },
  });
}

/** The old page hears nothing of a navigation in a new tab. `click` is the event whose default action opens it. */
export function openInNewTab(context: Context, draft: Draft, url: string, click?: Event): void {
  const record = (): void => {
    if (!click?.defaultPrevented) loadInNewTab(context, draft, { url, body: null, source: null });
  };
  if (click) context.host.window.setTimeout(record);
  else record();
}

/** The same for a form with a `target`. Call it once its submit event has passed. */
export function submitInNewTab(context: Context, draft: Draft, form: HTMLFormElement, submitter: Element | null): void {
  const { FormData, document } = context.host.window;
  const chosen = (name: string): string | null => submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name);
  const url = new URL(chosen('action') || document.URL, document.baseURI);
  const data = new FormData(form, submitter as HTMLElement | null);
  const isPost = chosen('method')?.toLowerCase() === 'post';
  const texts = [...data].filter((pair): pair is [string, string] => typeof pair[1] === 'string');
  if (!isPost) url.search = new URLSearchParams(texts).toString();
  loadInNewTab(context, draft, { url: url.href, body: isPost ? data : null, source: form });
}

function loadInNewTab(context: Context, draft: Draft, load: Load): void {
  const { steps } = context;
  if (!/^https?:/.test(load.url)) return;
  steps.commit(draft);
  steps.addEvent(draft, requestEvent(context, draft, load));
  const { path, pattern } = addressFacts(context, load.url, draft);
  steps.amend(draft, { lands: { path, pattern, live: false, by: 'tab' } });
  draft.settled = true;
  handOff(context, draft, load.url);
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
