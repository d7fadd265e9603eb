import { hashOf } from '../common/checksum';
import { secretKindOfName } from '../secrets/kinds';
import { madeUpValue, type SecretKind } from '../secrets/stand-ins';
import type { Json, Secret, Value } from '../flow/sent-event';
import type { RecorderHost } from './host';
import { isTypedCardNumber, secretKindOfField } from '../secrets/fields';

/** Enough to tell a recording's few secrets apart, and far too little to find a value by. */
const CHECKSUM_BITS = 20;
/** A shorter secret inside a longer text is more likely chance. */
const MIN_EMBEDDED_LENGTH = 6;

/** Swaps secrets for names before anything is written. The values stay in this document's memory. */
export class SecretKeeper {
  /** A field stays secret after "show password" has changed its type. */
  readonly #kinds = new WeakMap<Element, SecretKind>();
  readonly #byField = new Map<Element, Secret>();
  readonly #values = new Map<string, { value: string; secret: Secret }>();

  constructor(private readonly host: RecorderHost) {}

  kindOf(field: Element): SecretKind | undefined {
    const kind = this.#kinds.get(field) ?? secretKindOfField(field);
    if (kind) this.#kinds.set(field, kind);
    return kind;
  }

  /** What to store for a value that the step `owner` has put in a field. */
  typed(field: Element, value: string, owner: string): Value {
    const kind = this.kindOf(field) ?? (isTypedCardNumber(value) ? 'card_number' : undefined);
    if (!kind || value === '') return value;
    this.#kinds.set(field, kind);
    const secret = this.#name(kind, value, owner);
    this.#byField.set(field, secret);
    return secret;
  }

  /** What to store for a form value that is being sent. Its field may be half typed, autofilled or hidden. */
  sent(name: string, value: string): Value {
    if (value === '') return value;
    const fields = [...this.host.window.document.getElementsByName(name)];
    const typed = fields.map((field) => this.#byField.get(field)).find(Boolean);
    const kind =
      fields.map((field) => this.kindOf(field)).find(Boolean) ??
      (fields.length > 0 ? undefined : secretKindOfName(name));
    if (kind) return typed ?? this.#name(kind, value, name);
    return isTypedCardNumber(value) ? this.#name('card_number', value, name) : this.#swap(value, MIN_EMBEDDED_LENGTH);
  }

  /** What to store for the answer to a prompt. */
  answer(question: string, value: string): Value {
    const kind = /pass(?:word|phrase|code)/i.test(question) ? 'password' : secretKindOfName(question);
    return kind && value ? this.#name(kind, value, question) : this.#swap(value, 2);
  }

  /** The same for any JSON, where only a key or the value itself can show a secret. */
  inJson(data: unknown, key = ''): Json {
    if (Array.isArray(data)) return data.map((item) => this.inJson(item, key));
    if (typeof data === 'object' && data !== null) {
      return Object.fromEntries(Object.entries(data).map(([name, item]) => [name, this.inJson(item, name)]));
    }
    if (typeof data !== 'string' || data === '') return (data ?? null) as Json;
    const swapped = this.#swap(data, 2);
    const kind = secretKindOfName(key) ?? (isTypedCardNumber(data) ? 'card_number' : undefined);
    return swapped === data && kind ? this.#name(kind, data, key) : swapped;
  }

  /** A form sent by GET leaves its secrets in the address, where the made-up values take their place. */
  inPath(path: string): string {
    return path.replace(/([?&])([^=&]+)=([^&]+)/g, (pair, start: string, key: string) => {
      const [[name = '', value = ''] = []] = new URLSearchParams(pair.slice(1));
      const stored = this.#known(value) ?? this.sent(name, value);
      if (stored === value) return pair;
      return `${start}${key}=${encodeURIComponent(typeof stored === 'string' ? stored : madeUpValue(stored.$secret))}`;
    });
  }

  /** Whether text from the page shows a secret, also one that was typed on an earlier page. */
  shows(text: string): boolean {
    if ([...this.#values.values()].some(({ value }) => value.length > 2 && text.includes(value))) return true;
    if (Object.keys(this.host.memory().secrets).length === 0) return false;
    const words = text.split(' ').slice(0, 40);
    const runs = words.flatMap((_, start) =>
      [1, 2, 3, 4].map((length) => words.slice(start, start + length).join(' ')),
    );
    return runs.some((run) => this.#known(run) ?? this.#known(run.replace(/^["'“(]+|["'”).,!]+$/g, '')));
  }

  blank(text: string): string {
    return [...this.#values.values()].reduce((rest, { value }) => rest.replaceAll(value, ' '), text);
  }

  #swap(text: string, minEqualLength: number): Value {
    let rest = text;
    for (const { value, secret } of this.#values.values()) {
      if (text === value && value.length >= minEqualLength) return secret;
      if (value.length > MIN_EMBEDDED_LENGTH) rest = rest.replaceAll(value, () => madeUpValue(secret.$secret));
    }
    return rest;
  }

  #known(value: string, except?: string): Secret | undefined {
    const checksum = this.#checksum(value);
    const match = Object.entries(this.host.memory().secrets).find(
      ([owner, each]) => owner !== except && each.checksum === checksum,
    );
    return match && { $secret: match[1].name };
  }

  #name(kind: SecretKind, value: string, owner: string): Secret {
    const { secrets } = this.host.memory();
    const taken = new Set(Object.entries(secrets).flatMap(([other, { name }]) => (other === owner ? [] : [name])));
    let name: string = kind;
    for (let number = 2; taken.has(name); number++) name = `${kind}_${number}`;
    const secret = this.#known(value, owner) ?? { $secret: name };
    this.#values.set(owner, { value, secret });
    this.host.remember({ secrets: { ...secrets, [owner]: { name: secret.$secret, checksum: this.#checksum(value) } } });
    return secret;
  }

  #checksum(value: string): number {
    const hash = hashOf(this.host.memory().salt + value);
    return ((hash >>> CHECKSUM_BITS) ^ hash) & (2 ** CHECKSUM_BITS - 1);
  }
}
