import { create } from 'zustand';
import type { LinkStatus } from '../../extension/devtools/page-link';
import type { Faults } from '../../extension/devtools/port';
import { Capture, PANEL_CAPS } from '../../wire/capture/capture';
import { type Exchange, isServerLine, markOf } from '../../wire/capture/exchange';
import type { Tone } from '../shared/notice';
import { DEFAULT_HIDDEN, type Group, type StepMark } from './rows';
import { throttled } from './throttled';

export const REFRESH_MS = 80;
/** A refresh goes over every line, so a long timeline is refreshed less often. */
const LINES_PER_MS = 250;
/** A trace costs a refresh this many lines' time. */
const TRACE_WEIGHT = 10;
const PRESERVE_KEY = 'panel.preserve';

export type Tab = 'Changes' | 'Server' | 'Payload' | 'Raw' | 'Views' | 'Findings';

export interface PanelState {
  live: Capture;
  /** A HAR file, shown in place of the page's traffic, which is still collected. */
  file: { name: string; capture: Capture; notes: string[] } | undefined;
  /** A capture changes in place. This goes up when one has. */
  revision: number;
  status: LinkStatus | 'no page';
  /** The `plume` command runs the app, and can be asked. */
  hasProject: boolean;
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
  live: new Capture(PANEL_CAPS),
  file: undefined,
  revision: 0,
  status: 'no page',
  hasProject: false,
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
  setPanel((state) => ({
    revision: state.revision + 1,
    selected: state.selected && captureOf(state).lines().includes(state.selected) ? state.selected : undefined,
  }));
}

export const refreshSoon = throttled(refresh, () => {
  const { timeline, server } = usePanel.getState().live;
  return REFRESH_MS + (timeline.exchanges.length + server.count * TRACE_WEIGHT) / LINES_PER_MS;
});

/** A line with no frames has only the server's side to show. */
export function select(selected: Exchange | undefined): void {
  setPanel(({ tab }) => {
    const showsFrames = tab === 'Changes' || tab === 'Payload' || tab === 'Raw';
    return { selected, tab: selected && isServerLine(selected) && showsFrames ? 'Server' : tab };
  });
}

export function clear(): void {
  usePanel.getState().live.clear();
  setPanel({ steps: [], notice: undefined });
  refresh();
}

export function togglePause(): void {
  setPanel(({ pausedAt, live }) => ({
    pausedAt: pausedAt === undefined ? live.timeline.lastId : undefined,
  }));
}

export function setPreserve(preserve: boolean): void {
  localStorage.setItem(PRESERVE_KEY, String(preserve));
  setPanel({ preserve });
}

/** Selects the line that has this mark or holds this message, lifting whatever hides it. */
export function showLine(mark: string, tab: Tab): void {
  const holds = (line: Exchange): boolean => markOf(line) === mark || String(line.received?.number) === mark;
  const selected = captureOf(usePanel.getState())
    .lines()
    .find((line) => holds(line) || line.repeats?.some(holds));
  if (selected) setPanel({ selected, tab, query: '', hidden: DEFAULT_HIDDEN, pausedAt: undefined });
  else setPanel({ notice: { tone: 'info', text: `Message ${mark} is no longer in the timeline.` } });
}
