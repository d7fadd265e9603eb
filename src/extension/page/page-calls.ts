import { objectOf, tryParseJson } from '../../common/json';
import type { PageCall } from '../../record/host';
import type { DialogAnswer } from '../../replay/host';

const EVENT = 'plume:page-call';
const ANSWER_EVENT = 'plume:answer-page-calls';
const PING_EVENT = 'plume:page-calls-ping';

/** In the page's world: reports each dialog, `window.open` and script request, which no DOM event shows. */
export function reportPageCalls(): void {
  if (!document.dispatchEvent(new Event(PING_EVENT, { cancelable: true }))) return;
  document.addEventListener(PING_EVENT, (event) => event.preventDefault());
  let given: Record<string, unknown> | undefined;
  document.addEventListener(ANSWER_EVENT, (event) => {
    const { detail } = event as CustomEvent<unknown>;
    given = detail ? objectOf(tryParseJson(String(detail))) : undefined;
  });
  const answer = (name: string, args: unknown[]): unknown => {
    if (name === 'confirm') return given?.accepted === true;
    if (name === 'prompt' && given?.accepted) return String(given.text ?? args[1] ?? '');
    return name === 'alert' ? undefined : null;
  };
  const report = (call: PageCall): boolean =>
    document.dispatchEvent(new CustomEvent(EVENT, { detail: JSON.stringify(call) }));
  const watch = (
    name: 'confirm' | 'alert' | 'prompt' | 'open',
    describe: (args: unknown[], result: unknown, waited: number) => PageCall,
  ): void => {
    const watched = new Proxy(window[name], {
      apply(original, self, args: unknown[]) {
        const start = Date.now();
        const opensTab = name === 'open' && args[0] && !/^_(?:self|top|parent)$/.test(String(args[1]));
        const isAnswered = given && (name !== 'open' || opensTab);
        const result: unknown = isAnswered ? answer(name, args) : Reflect.apply(original, self, args);
        report(describe(args, result, Date.now() - start));
        return result;
      },
    });
    Object.assign(window, { [name]: watched });
  };
  for (const kind of ['confirm', 'alert', 'prompt'] as const) {
    watch(kind, ([message = ''], result, waited) => ({
      kind,
      message: String(message),
      accepted: result !== false && result !== null,
      answer: typeof result === 'string' ? result : undefined,
      waited,
    }));
  }
  watch('open', ([url = '']) => ({ kind: 'open', url: new URL(String(url), document.baseURI).href }));

  // Resource timing would tell of a request only once it has ended, which can be after the next step.
  const reporting = <Call extends (...args: never[]) => unknown>(original: Call, urlAt: number): Call =>
    new Proxy(original, {
      apply(target, self, args: unknown[]) {
        const given = args[urlAt];
        const url = given instanceof Request ? given.url : given instanceof URL ? given.href : given;
        if (typeof url === 'string' && URL.canParse(url, document.baseURI))
          report({ kind: 'fetch', url: new URL(url, document.baseURI).href });
        return Reflect.apply(target, self, args) as unknown;
      },
    });
  window.fetch = reporting(window.fetch, 0);
  XMLHttpRequest.prototype.open = reporting(XMLHttpRequest.prototype.open, 1);
}

/** During a replay: until `signal` ends, dialogs get this answer without being shown, and `window.open` only reports. */
export function answerPageCalls(answer: DialogAnswer, signal: AbortSignal, inner = document): void {
  inner.dispatchEvent(new CustomEvent(ANSWER_EVENT, { detail: JSON.stringify(answer) }));
  signal.addEventListener('abort', () => inner.dispatchEvent(new CustomEvent(ANSWER_EVENT)));
}

/** In the extension's world. The page can forge these, so they only ever add to a gesture that the person made. */
export function listenToPageCalls(handler: (call: PageCall) => void, signal: AbortSignal, inner = document): void {
  const onEvent = (event: Event): void => {
    const { kind, message, accepted, answer, waited, url } = objectOf(
      tryParseJson(String((event as CustomEvent).detail)),
    );
    if ((kind === 'open' || kind === 'fetch') && typeof url === 'string' && URL.canParse(url))
      return handler({ kind, url });
    if ((kind !== 'confirm' && kind !== 'alert' && kind !== 'prompt') || typeof message !== 'string') return;
    handler({
      kind,
      message,
      accepted: accepted === true,
      answer: typeof answer === 'string' ? answer : undefined,
      waited: typeof waited === 'number' ? waited : 0,
    });
  };
  inner.addEventListener(EVENT, onEvent, { signal });
}
