import { counted } from '../../common/units';

const MAX_FINDINGS = 200;
const MAX_EXAMPLES = 10;

const CURES = {
  keystrokes: 'Add phx-debounce="300" to the field, or phx-debounce="blur" to send it once, when it is left.',
  resent:
    'Use a stream for the list, or give its rows a :key (LiveView 1.1 and later), so that only changed rows travel. ' +
    'Split a large assign, so that change tracking can skip its parts.',
  slow: 'Move the slow work into assign_async/3 or start_async/3, and show a loading state meanwhile.',
  crash: "The server's log has the exception. The view mounts afresh, and loses what is not in the URL or in a form.",
  'rejoin-loop':
    "Look in the server's log for an error in mount/3, in handle_params/3 or in a message sent on mount. " +
    'If there is none, check whether a proxy closes the socket.',
  longpoll:
    "Let WebSocket upgrades through the proxy, and check the endpoint's check_origin. " +
    'The client remembers a fallback: remove phx:fallback:* from sessionStorage to try again.',
  'n-plus-one':
    'Ask once for all rows: use preload, a join or a group_by in place of the query in the loop, update_many/1 in a ' +
    'list of components, or insert_all/3 and update_all/3 for writes.',
  'slow-query':
    'Run Repo.explain/3 on it. Add an index on the columns that it filters or sorts by, or read fewer rows with limit.',
  'keystroke-query':
    'Add phx-debounce="300" to the field. If the result does not depend on what is typed, load it once in mount/3.',
  'large-assign':
    'Every open tab holds its own copy. Use a stream or temporary_assigns for a list, load a page at a time, or ' +
    'select only the fields that the template shows.',
  'request-crash': 'Start at the first frame of the stack that is in your project. The Server tab has the params.',
};

export type FindingKind = keyof typeof CURES;

export interface Finding {
  kind: FindingKind;
  title: string;
  evidence: string;
  cure: string;
  /** How often it was seen. */
  count: number;
  /** The numbers of the first messages that show it, and of the latest. */
  messages: number[];
  /** The same for lines that have no frame, such as `S12`. */
  serverLines?: string[];
}

/** One finding for each title. It keeps the evidence of its worst case. */
export class FindingSet {
  #found = new Map<string, Finding & { worst: number }>();

  list(): Finding[] {
    return Array.from(this.#found.values(), ({ worst, ...finding }) => finding);
  }

  /** `place` is a message's number, or the mark of a server's line. */
  note(kind: FindingKind, title: string, place: number | string, badness: number, evidence: string): void {
    const known = this.#found.get(title);
    if (!known && this.#found.size >= MAX_FINDINGS) return;
    const finding = known ?? { kind, title, evidence, cure: CURES[kind], count: 0, messages: [], worst: badness };
    this.#found.set(title, finding);
    if (badness > finding.worst) Object.assign(finding, { worst: badness, evidence });
    const places: (number | string)[] = typeof place === 'number' ? finding.messages : (finding.serverLines ??= []);
    if (places.at(-1) === place) return;
    finding.count++;
    places[Math.min(places.length, MAX_EXAMPLES - 1)] = place;
  }
}

export function seenTimes(finding: Finding): string {
  return finding.count === 1 ? 'Seen once' : `Seen ${counted(finding.count, 'time')}`;
}

/** The marks of the lines that show it. */
export function marksOf({ messages, serverLines = [] }: Finding): string[] {
  return [...messages.map(String), ...serverLines];
}
