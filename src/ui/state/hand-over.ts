import { useBrowser } from './browser-state';
import { attempt, showToast } from './toast';
import { useView, type View } from './view';

const KEY = 'hand-over';

export const IS_POPUP = document.documentElement.dataset.surface === 'popup';

/** Goes on in the side panel, on the same screen. Chrome allows that only straight from a click. */
export function handOver({ view, hint }: { view?: Partial<View>; hint?: string } = {}): void {
  const windowId = useBrowser.getState().tab?.windowId ?? chrome.windows.WINDOW_ID_CURRENT;
  localStorage.setItem(KEY, JSON.stringify({ view: { ...useView.getState(), ...view }, hint }));
  void attempt(async () => {
    await chrome.sidePanel.open({ windowId });
    close();
  });
}

/** Takes over from the popup, whether the side panel was open already or has just been opened. */
export function watchHandOver(signal: AbortSignal): void {
  if (IS_POPUP) return;
  const take = (): void => {
    const stored = localStorage.getItem(KEY);
    if (!stored) return;
    localStorage.removeItem(KEY);
    const { view, hint } = JSON.parse(stored) as { view: View; hint?: string };
    useView.setState(view, true);
    if (hint) showToast({ text: hint });
  };
  addEventListener('storage', (event) => event.key === KEY && take(), { signal });
  take();
}
