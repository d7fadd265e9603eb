import { escapeRegex } from '../../common/escape-regex';
import { type Exchange, HIDDEN_KINDS, type Kind } from '../../wire/capture/exchange';
import { crashText } from '../../wire/trace/trace';

/** A step's messages end at a silence this long: what comes later was not its doing. */
const STEP_SILENCE_MS = 3000;

export const GROUPS = {
  Events: ['event'],
  Pushes: ['push'],
  Lifecycle: ['join', 'redirect', 'connection', 'internal'],
  Uploads: ['upload'],
  Channels: ['channel'],
  Server: ['request', 'server'],
  Errors: ['crash', 'broken'],
  Housekeeping: HIDDEN_KINDS,
} satisfies Record<string, readonly Kind[]>;

export type Group = keyof typeof GROUPS;

export const DEFAULT_HIDDEN: readonly Group[] = ['Housekeeping'];

export interface StepMark {
  stepId: string;
  time: number;
  sentence: string;
}

export interface Rows {
  items: (Exchange | StepMark)[];
  /** The exchanges that stand under a step. */
  grouped: Set<Exchange>;
}

export function isStep(row: Exchange | StepMark): row is StepMark {
  return 'stepId' in row;
}

/** Without the name of the web application, which every view has. */
export function shortModule(module: string): string {
  return module.replace(/^\w+Web\./, '');
}

export function hasFailed({ status, problem, kind }: Exchange): boolean {
  return status === 'error' || status === 'crashed' || kind === 'crash' || problem !== undefined;
}

/** The search looks at a line's own words, its raw frames, its SQL and its log. Finished frames are searched only once. */
export function matcher(query: string, hidden: readonly Group[]): (exchange: Exchange) => boolean {
  const hiddenKinds = new Set<Kind>(hidden.flatMap((group) => GROUPS[group]));
  const showsErrors = !hidden.includes('Errors');
  const pattern = new RegExp(escapeRegex(query.trim()), 'i');
  const searched = new WeakMap<Exchange, boolean>();
  return (exchange) => {
    if (hiddenKinds.has(exchange.kind) && !(showsErrors && hasFailed(exchange))) return false;
    if (query.trim() === '') return true;
    const { name, summary, view, labels, sent, received } = exchange;
    const found =
      searched.get(exchange) ??
      [name, summary, view, ...labels, sent?.event.data, received?.event.data].some(
        (text) => typeof text === 'string' && pattern.test(text),
      );
    if (exchange.status !== 'waiting') searched.set(exchange, found);
    return found || serverTexts(exchange).some((text) => pattern.test(text));
  };
}

function serverTexts({ trace, log = [] }: Exchange): string[] {
  const ran = trace ? [...trace.queries.map(({ sql }) => sql), ...trace.callbacks.map(({ module }) => module)] : [];
  return [...ran, ...(trace?.crash ? [crashText(trace.crash)] : []), ...log.map(({ text }) => text)];
}

/** Puts each step before the messages that it caused. `steps` are in time order. */
export function withSteps(exchanges: Exchange[], steps: StepMark[]): Rows {
  const grouped = new Set<Exchange>();
  if (steps.length === 0) return { items: exchanges, grouped };
  const items: Rows['items'] = [];
  let next = 0;
  let lastActive = -Infinity;
  for (const exchange of exchanges) {
    let step: StepMark | undefined;
    while ((steps[next]?.time ?? Infinity) <= exchange.time) step = steps[next++];
    if (step) lastActive = step.time;
    if (exchange.time - lastActive <= STEP_SILENCE_MS) {
      if (step) items.push(step);
      grouped.add(exchange);
      // A ticking server must not keep a step open for ever.
      if (exchange.sent) lastActive = Math.max(lastActive, exchange.received?.event.time ?? exchange.time);
    }
    items.push(exchange);
  }
  return { items, grouped };
}
