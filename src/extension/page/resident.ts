import { PORT_NAME } from '../devtools/port';
import { InputHub } from './input-hub';
import { layoutHtml } from './layout-html';

// This runs in every page, so it uses `chrome` as it is, and leaves out the polyfill and the typed channels.

/** The key in `storage.session` that lists what needs the engine in every page now. */
export const ENGINE_USERS = 'engineUsers';
/** The one global that Plume's two scripts share. The page cannot see it. */
export const RESIDENT = 'plumeResident';

/** What must be in a page from its start, since a recording may begin long after that. */
export class Resident {
  readonly hub: InputHub;
  /** Ends when an update of the extension has left this script behind. */
  readonly signal: AbortSignal;
  /** The page as it was parsed, before deferred scripts ran. Unknown where Plume came later than that. */
  documentHtml: string | undefined;
  /** When this document was loaded, came back from the back-forward cache, or was shown after it was prerendered. */
  shownAt = Date.now();
  hasEngine = false;
  readonly #controller = new AbortController();
  readonly #whenShown: (() => void)[] = [];
  /** The page was shown anew during a recording or a replay, and its engine is on its way. */
  #isAwaited = false;

  constructor() {
    const signal = (this.signal = this.#controller.signal);
    this.hub = new InputHub(() => this.isAlive(), signal);
    const keepHtml = (): void => void (this.documentHtml = layoutHtml(document));
    if (document.readyState === 'loading')
      document.addEventListener('readystatechange', keepHtml, { once: true, signal });
    // LiveView reloads a page that comes back from the cache, in a listener that must come after this one.
    const first = { capture: true, signal };
    addEventListener('pageshow', (event) => event.persisted && this.#shown(event), first);
    addEventListener('prerenderingchange', (event) => this.#shown(event), first);
    chrome.runtime.onConnect.addListener((port) => {
      // The panel connects again, and then the engine's relay answers.
      if (port.name === PORT_NAME && !this.hasEngine)
        void askForEngine().then(() => this.hasEngine && port.disconnect());
    });
  }

  isAlive(): boolean {
    if (!chrome.runtime?.id) this.#controller.abort();
    return !this.signal.aborted;
  }

  /** Calls back whenever the document is shown anew without being loaded. */
  onShown(listener: () => void): void {
    this.#whenShown.push(listener);
  }

  /** Calls `start` unless the page has an engine already. A prerendered page gets none until the person goes to it. */
  startEngine(start: (isNewDocument: boolean) => void): void {
    if (this.hasEngine) return;
    this.hasEngine = true;
    if (Reflect.get(document, 'prerendering') !== true)
      return start(document.readyState === 'loading' || this.#isAwaited);
    document.addEventListener('prerenderingchange', () => start(true), { once: true, signal: this.signal });
  }

  #shown({ isTrusted }: Event): void {
    if (!isTrusted || !this.isAlive()) return;
    this.shownAt = Date.now();
    for (const listener of this.#whenShown) listener();
    if (!this.hasEngine) void this.#catchUp();
  }

  /** The page was put aside before a recording or a replay began, so the worker could not reach it then. */
  async #catchUp(): Promise<void> {
    const stored = await chrome.storage.session.get(ENGINE_USERS).catch(() => ({}));
    this.#isAwaited = ENGINE_USERS in stored;
    if (this.#isAwaited) await askForEngine();
  }
}

/** Chrome promises no order between two scripts, so whichever runs first makes it. */
export function residentOfPage(): Resident {
  const world = globalThis as { [RESIDENT]?: Resident };
  return world[RESIDENT]?.isAlive() ? world[RESIDENT] : (world[RESIDENT] = new Resident());
}

async function askForEngine(): Promise<void> {
  await chrome.runtime.sendMessage({ channel: 'from-resident', type: 'load', request: null }).catch(() => undefined);
}
