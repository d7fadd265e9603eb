import { begin, type Context, isFresh } from '../context';
import type { RecorderHost } from '../host';

const SCRIPT_MS = 1000;
const MAX_ENTRIES = 50;

/** Back and forward inside one document, as over a patch or a live navigation. */
export function recordTraversals(context: Context): void {
  const { host, steps } = context;
  const { navigation } = host.window;
  const onNavigate = (event: NavigateEvent): void => {
    if (!event.isTrusted || event.navigationType !== 'traverse') return;
    // A button that only calls `history.back()` is the step back, not a step before it.
    const click = steps.gesture;
    const isByScript = click?.kind === 'click' && isFresh(click, SCRIPT_MS) && !event.userInitiated;
    if (isByScript && click.step?.events?.length === 0) steps.retract(click);
    if (!event.destination.sameDocument) return void (steps.gesture = undefined);
    const type = event.destination.index > (navigation.currentEntry?.index ?? 0) ? 'forward' : 'back';
    steps.commit(begin(context, 'page', undefined, () => ({ type })));
  };
  navigation.addEventListener('navigate', onNavigate, { signal: host.signal });
  navigation.addEventListener('currententrychange', () => noteEntry(host), { signal: host.signal });
}

/** Remembers that the steps have come to this entry of the tab's history. */
export function noteEntry({ window, memory, remember }: RecorderHost): void {
  const key = window.navigation.currentEntry?.key;
  const { entries = [] } = memory();
  if (key && entries.at(-1) !== key)
    remember({ entries: [...entries.filter((other) => other !== key).slice(1 - MAX_ENTRIES), key] });
}

/**
 * How the history led to this document, if it did. LiveView reloads a page that comes from the back-forward cache,
 * so a reload of another entry than the steps left the tab on is a move to that entry.
 */
export function historyMove({ window, memory }: RecorderHost): 'back' | 'forward' | 'reload' | undefined {
  const { navigation } = window;
  const { activation } = navigation;
  const towards = (from: number | undefined): 'back' | 'forward' =>
    from !== undefined && from >= 0 && (activation?.entry.index ?? 0) > from ? 'forward' : 'back';
  if (activation?.navigationType === 'traverse') return towards(activation.from?.index);
  if (activation?.navigationType !== 'reload') return undefined;
  const places = new Map(navigation.entries().map(({ key, index }) => [key, index]));
  const left = memory().entries?.findLast((key) => places.has(key));
  return left === undefined || left === activation.entry.key ? 'reload' : towards(places.get(left));
}
