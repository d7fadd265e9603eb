import type { PageCall } from '../record/host';
import { objectOf, parseJson } from '../wire/json';

const EVENT = 'plume:page-call';

/** In the page's world: reports each dialog and each `window.open`, which no DOM event shows. */
export function reportPageCalls(): void {
  const report = (call: PageCall): boolean =>
    document.dispatchEvent(new CustomEvent(EVENT, { detail: JSON.stringify(call) }));
  const watch = (
    name: 'confirm' | 'alert' | 'prompt' | 'open',
    describe: (args: unknown[], result: unknown, waited: number) => PageCall,
  ): void => {
    const watched = new Proxy(window[name], {
      apply(original, self, args: unknown[]) {
        const start = Date.now();
        const result: unknown = Reflect.apply(original, self, args);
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
}

/** In the extension's world. The page can forge these, so they only ever add to a gesture that the person made. */
export function listenToPageCalls(handler: (call: PageCall) => void, signal: AbortSignal): void {
  const onEvent = (event: Event): void => {
    const { kind, message, accepted, answer, waited, url } = objectOf(parseJson(String((event as CustomEvent).detail)));
    if (kind === 'open' && typeof url === 'string' && URL.canParse(url)) return handler({ kind, url });
    if ((kind !== 'confirm' && kind !== 'alert' && kind !== 'prompt') || typeof message !== 'string') return;
    handler({
      kind,
      message,
      accepted: accepted === true,
      answer: typeof answer === 'string' ? answer : undefined,
      waited: typeof waited === 'number' ? waited : 0,
    });
  };
  document.addEventListener(EVENT, onEvent, { signal });
}
