import { create } from 'zustand';
import type { LinkStatus } from '../../extension/devtools/page-link';
import type { Faults } from '../../extension/devtools/port';
import { Capture, type Caps } from '../../wire/capture/capture';
import type { Exchange } from '../../wire/capture/exchange';
import type { Tone } from '../shared/notice';
import { DEFAULT_HIDDEN, type Group, type StepMark } from './rows';

export const CAPS: Caps = { messages: 120_000, bytes: 48_000_000 };
const PRESERVE_KEY = 'panel.preserve';

export type Tab = 'Changes' | 'Payload' | 'Raw' | 'Views' | 'Findings';

export interface PanelState {
  live: Capture;
  /** A HAR file, shown in place of the page's traffic, which is still collected. */
  file: { name: string; capture: Capture } | undefined;
  /** A capture changes in place. This goes up when one has. */
  revision: number;
  status: LinkStatus | 'no page';
  /** While paused, the id of the last line that is listed. Nothing is lost: later diffs build on each frame. */
  pausedAt: number | undefined;
  preserve: boolean;
  faults: Faults;
  recording: boolean;
  steps: StepMark[];
  query: string;
  hidden: readonly Group[];
  selected: Exchange | undefined;
  tab: Tab;
  notice: { tone: Tone; text: string } | undefined;
}

export const usePanel = create<PanelState>(() => ({
  live: new Capture(CAPS),
  file: undefined,
  revision: 0,
  status: 'no page',
  pausedAt: undefined,
  preserve: localStorage.getItem(PRESERVE_KEY) === 'true',
  faults: { offline: false, latency: 0 },
  recording: false,
  steps: [],
  query: '',
  hidden: DEFAULT_HIDDEN,
  selected: undefined,
  tab: 'Changes',
  notice: undefined,
}));

export const setPanel = usePanel.setState;

export function captureOf({ file, live }: PanelState): Capture {
  return file?.capture ?? live;
}

/** The capture on show. The component renders again when it changes. */
export function useCapture(): Capture {
  usePanel((state) => state.revision);
  return usePanel(captureOf);
}

export function refresh(): void {
  setPanel((state) => {
    const oldest = captureOf(state).timeline.exchanges[0]?.id ?? Infinity;
    return {
      revision: state.revision + 1,
      selected: state.selected && state.selected.id >= oldest ? state.selected : undefined,
    };
  });
}

export function clear(): void {
  usePanel.getState().live.clear();
  setPanel({ steps: [], notice: undefined });
  refresh();
}

export function togglePause(): void {
  setPanel(({ pausedAt, live }) => ({
    pausedAt: pausedAt === undefined ? (live.timeline.exchanges.at(-1)?.id ?? 0) : undefined,
  }));
}

export function setPreserve(preserve: boolean): void {
  localStorage.setItem(PRESERVE_KEY, String(preserve));
  setPanel({ preserve });
}

/** Selects the line that holds this message, lifting whatever hides it. */
export function showMessage(number: number): void {
  const selected = captureOf(usePanel.getState()).timeline.exchanges.find(({ sent, received }) => {
    return sent?.number === number || received?.number === number;
  });
  if (selected) setPanel({ selected, tab: 'Changes', query: '', hidden: DEFAULT_HIDDEN, pausedAt: undefined });
  else setPanel({ notice: { tone: 'info', text: `Message ${number} is no longer in the timeline.` } });
}
