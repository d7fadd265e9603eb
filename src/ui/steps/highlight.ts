import { toPage } from '../../extension/messages';
import type { Step } from '../../flow/step';
import { useBrowser } from '../state/browser-state';

/** Long enough that a pointer which only crosses a row costs the page nothing. */
const DWELL_MS = 60;

let timer: ReturnType<typeof setTimeout> | undefined;
let outlinedTab: number | undefined;

/** Outlines the step's element in the tab beside the editor, or with null ends that. */
export function highlight(step: Step | null): void {
  clearTimeout(timer);
  if (outlinedTab !== undefined) send(outlinedTab, null);
  outlinedTab = undefined;
  const { tab } = useBrowser.getState();
  if (!step || !tab?.status.recordable) return;
  timer = setTimeout(() => send((outlinedTab = tab.id), step), DWELL_MS);
}

function send(tabId: number, step: Step | null): void {
  // A tab that is loading has no one to answer, and then nothing to outline.
  toPage.send('highlight', { step }, { tabId }).catch(() => undefined);
}
