import { messageOf } from '../../common/user-error';
import { linkToPage } from '../../extension/devtools/page-link';
import type { Faults, ToRelay } from '../../extension/devtools/port';
import { toPage } from '../../extension/messages';
import { watchRecording } from '../../extension/storage/recording-state';
import { stepSentence } from '../../flow/sentence';
import { isAssertion } from '../../flow/step-kinds';
import { Capture, PANEL_CAPS } from '../../wire/capture/capture';
import type { Place } from '../../wire/views/html-lines';
import { REFRESH_MS, refreshSoon, setPanel, usePanel } from './store';
import { throttled } from './throttled';

/** A page's own clock may be a little ahead of the system's. */
const CLOCK_DRIFT_MS = 20;
/** The recorder settles a step a while after its traffic, so the steps are asked for more than once. */
const STEP_POLLS_MS = [0, 400, 1500];
const MAX_HIGHLIGHTS = 300;
const MAX_STEPS = 10_000;

let send: (message: ToRelay) => void = () => undefined;

/** Feeds the store from the inspected tab for as long as DevTools is open. */
export function watchPage(tabId: number): void {
  const polls = STEP_POLLS_MS.map((ms) =>
    throttled(
      () => void readSteps(tabId),
      () => REFRESH_MS + ms,
    ),
  );
  setPanel({ status: 'connecting' });
  watchRecording((recording) => setPanel({ recording: recording !== undefined }), new AbortController().signal);

  send = linkToPage(tabId, {
    status(status) {
      setPanel({ status });
      if (status === 'watching') setFaults({});
    },
    loaded({ time, host, isFirst }) {
      const { preserve, file, faults, live } = usePanel.getState();
      const since = time - CLOCK_DRIFT_MS;
      setPanel({ faults: { ...faults, offline: false } });
      if (isFirst) live.limitTo({ since, host });
      if (isFirst || preserve) return refreshSoon();
      const fresh = new Capture(PANEL_CAPS, live.server);
      fresh.limitTo({ since, host });
      setPanel({ live: fresh, pausedAt: undefined });
      if (!file) setPanel({ selected: undefined });
    },
    events(events) {
      const { live } = usePanel.getState();
      for (const event of events) live.add(event);
      refreshSoon();
      for (const poll of polls) poll();
    },
  });
}

export function setFaults(change: Partial<Faults>): void {
  const faults = { ...usePanel.getState().faults, ...change };
  setPanel({ faults });
  send({ type: 'faults', faults });
}

/** With no places, it ends the highlight. A file's elements are not the page's. */
export function highlight(topic = '', places: Place[] = []): void {
  send({ type: 'highlight', topic, places: usePanel.getState().file ? [] : places.slice(0, MAX_HIGHLIGHTS) });
}

export function reveal(topic: string, place: Place): void {
  if (usePanel.getState().file) return;
  highlight();
  send({ type: 'reveal', topic, place });
}

export async function assertChange(change: { topic: string; before: string; after: string }): Promise<void> {
  try {
    const steps = await toPage.send('assertChange', change, { tabId: chrome.devtools.inspectedWindow.tabId });
    const added = { tone: 'success', text: `Added to the flow: ${steps.map(stepSentence).join('; ')}` } as const;
    const none = {
      tone: 'warning',
      text: 'Nothing was added: the page no longer shows anything of this change that a test could check.',
    } as const;
    setPanel({ notice: steps.length > 0 ? added : none });
  } catch (error) {
    setPanel({ notice: { tone: 'error', text: `Nothing was added. ${messageOf(error)}` } });
  }
}

/** A page knows only its own steps, so those of earlier pages are kept. */
async function readSteps(tabId: number): Promise<void> {
  // No answer means that the page is between loads, or is neither recording nor replaying.
  const timed = await toPage.send('stepTimes', null, { tabId }).catch(() => []);
  const fresh = timed
    .filter(({ step }) => !isAssertion(step))
    .map(({ time, step }) => ({ stepId: step.id, time, sentence: stepSentence(step) }));
  if (fresh.length === 0) return;
  const from = fresh.reduce((least, { time }) => Math.min(least, time), Infinity);
  setPanel(({ steps }) => ({
    steps: [...steps.filter(({ time }) => time < from), ...fresh.sort((a, b) => a.time - b.time)].slice(-MAX_STEPS),
  }));
}
