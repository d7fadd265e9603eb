import { isSecretName, REMOVED } from '../../secrets/names';
import { Scrubber } from '../../secrets/scrub';
import type { Cause, Crash, OwnerChanges, TraceEvent } from './events';
import { paramColumns } from './sql-params';
import { isCollection, isText, type Value } from './value';

const MAX_KNOWN_VALUES = 500;
const PASSWORD_HASH = /\$(?:2[abxy]|argon2\w*|pbkdf2[\w-]*|scrypt)\$[^\s"]+/g;
/** As `inspect` prints a session token. */
const BYTES = /<<\d+(?:,\s+(?:\d+|\.\.\.)){7,}(?:>>)?/g;
/** An emailed link has its token in the path or the query, under any name. */
const URL_PART = /(?<=[/=])[\w-]{20,}/g;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** These say only that there is no secret yet. */
const EMPTY = /^(?:nil|true|false|\[\]|%\{\}|:redacted)$/;
const NOTHING: ReadonlySet<string> = new Set();

/** What to do with each part of an event. The same walk first learns the secrets, then removes them. */
interface Visitor {
  secret(value: Value): Value;
  text(text: string): string;
}

/** Removes secrets from the server's side: what has a secret's name, and the same values wherever else they turn up. */
export class TraceMask {
  #learned = new Set<string>();
  #scrubber: Scrubber | undefined;
  #remover: Visitor = { secret: (value) => (isEmpty(value) ? value : REMOVED), text: (text) => this.text(text) };

  /** `names` and `values` are known to be secret from elsewhere. */
  constructor(
    private readonly names: ReadonlySet<string> = NOTHING,
    private readonly values: string[] = [],
  ) {}

  events(events: TraceEvent[]): TraceEvent[] {
    const learner: Visitor = { secret: (value) => this.#learn(value), text: (text) => text };
    for (const event of events) this.#visitEvent(event, learner);
    return events.map((event) => this.#visitEvent(event, this.#remover));
  }

  value(value: Value): Value {
    return this.#visit('', value, this.#remover);
  }

  text(text: string): string {
    this.#scrubber ??= new Scrubber([...this.values, ...this.#learned]);
    return this.#scrubber
      .scrub(text, NOTHING)
      .replace(PASSWORD_HASH, REMOVED)
      .replace(BYTES, REMOVED)
      .replace(URL_PART, (part) => (looksRandom(part) ? REMOVED : part));
  }

  #learn(value: Value): Value {
    if (!isText(value) || value.text === REMOVED || this.#learned.has(value.text)) return value;
    const [oldest = ''] = this.#learned;
    if (this.#learned.size >= MAX_KNOWN_VALUES) this.#learned.delete(oldest);
    this.#learned.add(value.text);
    this.#scrubber = undefined;
    return value;
  }

  #visit(key: string, value: Value, visitor: Visitor): Value {
    if (this.names.has(key.replaceAll('"', '')) || isSecretName(key)) return visitor.secret(value);
    if (isText(value)) return { ...value, text: visitor.text(value.text) };
    if (!isCollection(value)) return visitor.text(value);
    return {
      ...value,
      items: value.items.map(([name, item]) => [visitor.text(name), this.#visit(name, item, visitor)]),
    };
  }

  #visitEvent(event: TraceEvent, visitor: Visitor): TraceEvent {
    const value = (item: Value, key = ''): Value => this.#visit(key, item, visitor);
    const text = <Absent>(item: string | Absent): string | Absent =>
      typeof item === 'string' ? visitor.text(item) : item;
    const crash = (item: Crash): Crash => ({ ...item, message: value(item.message) });
    const changed = (owner: OwnerChanges): OwnerChanges['changed'] =>
      owner.changed.map((assign) => ({ ...assign, value: value(assign.value, assign.name) }));
    const cause = (item: Cause): Cause => {
      if (item.kind === 'request') return { ...item, path: text(item.path) };
      return item.kind === 'info' ? { ...item, message: item.message && value(item.message) } : item;
    };

    const rules: { [Type in TraceEvent['type']]: (event: Extract<TraceEvent, { type: Type }>) => object } = {
      begin: (each) => ({ cause: cause(each.cause) }),
      callback: ({ params }) => ({ params: params && value(params) }),
      query: ({ sql, params, error }) => {
        const columns = paramColumns(sql);
        return { sql: text(sql), error: text(error), params: params.map((item, at) => value(item, columns.get(at))) };
      },
      email: ({ subject, body, error }) => ({
        subject: text(subject),
        body: value(body),
        error: error && value(error),
      }),
      job: ({ args }) => ({ args: value(args) }),
      assigns: (each) => ({ changed: changed(each) }),
      snapshot: ({ owners }) => ({ owners: owners.map((owner) => ({ ...owner, changed: changed(owner) })) }),
      crash: (each) => ({ crash: crash(each.crash) }),
      end: ({ location }) => ({ location: text(location) }),
      exit: (each) => ({ crash: each.crash && crash(each.crash) }),
      dropped: () => ({}),
    };
    return { ...event, ...rules[event.type](event as never) };
  }
}

/** A slug or a file's name seldom goes from a letter to a digit, or to a capital, inside a word. */
function looksRandom(part: string): boolean {
  return !UUID.test(part) && (part.match(/[a-z](?=[A-Z\d])|\d(?=[a-zA-Z])|[A-Z](?=\d)/g)?.length ?? 0) >= 3;
}

function isEmpty(value: Value): boolean {
  return isText(value) ? value.text === '' : typeof value === 'string' && EMPTY.test(value);
}
