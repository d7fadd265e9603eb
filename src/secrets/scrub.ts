import { isCardNumber, looksRandom, spellingsOf } from './spellings';
import { isSecretName, REMOVED } from './names';
import { unescapeHtml } from '../common/html-tags';

/** A shorter value may be anywhere by chance, so it is looked for only in the exchange that carried it. */
const MIN_WHOLE_LENGTH = 4;
/** A value this long is removed from inside other text too. */
const MIN_INNER_LENGTH = 6;
/** Phoenix's signed and encrypted tokens, and JWTs. */
const TOKEN = /(?<![\w-])(?:SFMyNTY|SFMzODQ|SFM1MTI|QTEyOEdDTQ|XCP|eyJ[\w-]+)\.[\w.-]{16}[\w.-]*/g;
/** `name="value"` in HTML, `"name":"value"` in JSON, and an Elixir map's pairs as `inspect` prints them. */
const QUOTED_PAIR =
  /(?<![\w-])([\w-]{1,80})(=\\?"|(?:\\?"|&quot;)?(?::| => | =&gt; ) ?(?:\\?"|&quot;))((?:(?!\\?"|&quot;)[^]){1,10000})/g;
const QUERY_PAIR = /(?<=^|[?&;"])([\w%[\].-]{1,200})=([^&#"\s\\]+)/g;
/** A link to reset a password or to log in carries its token in the path. A name with an extension is a file's. */
const LONG_PATH_PART = /(?<=\/)[\w-]{20,500}(?![\w-]|\.\w)/g;
const STRUCTURAL_ATTRIBUTES = /^ (type|name|id|for|class|autocomplete)="[^"]*"$/;

/** Removes secrets from text: values that are known to be secret, and whatever looks like one. */
export class Scrubber {
  #whole = new Set<string>();
  /** The longer values, by how they start, so that one pass over a text finds any of them. */
  #inner = new Map<string, string[]>();

  constructor(values: Iterable<string>) {
    const sorted = [...new Set(values)].filter((value) => value.length >= MIN_WHOLE_LENGTH).sort();
    sorted.forEach((value, index) => {
      this.#whole.add(value);
      // A prefix of the next one was sent in mid-typing, and may well be an ordinary word.
      const isPartial = sorted[index + 1]?.startsWith(value) && value.length < 2 * MIN_INNER_LENGTH;
      if (value.length < MIN_INNER_LENGTH || isPartial) return;
      for (const spelling of spellingsOf(value)) {
        const start = spelling.slice(0, MIN_INNER_LENGTH);
        const list = this.#inner.get(start) ?? [];
        this.#inner.set(start, list);
        list.push(spelling);
      }
    });
    for (const list of this.#inner.values()) list.sort((a, b) => b.length - a.length);
  }

  /** `nearby` holds the secrets of the same exchange, however short. */
  scrub(text: string, nearby: ReadonlySet<string>): string {
    if (text === '' || STRUCTURAL_ATTRIBUTES.test(text)) return text;
    const isSecret = (value: string): boolean => {
      const plain = unescapeHtml(value);
      return [value, plain].some((form) => this.#whole.has(form) || nearby.has(form)) || isCardNumber(plain);
    };
    if (isSecret(text)) return REMOVED;
    const paired = scrubPatterns(text).replace(QUOTED_PAIR, (pair, name: string, equals: string, value: string) => {
      const isHolder = /csrf|token$|secret$|password$/i.test(name) || (/value$/.test(name) && isSecret(value));
      return isHolder || (!equals.startsWith('=') && isSecretName(name)) ? name + equals + REMOVED : pair;
    });
    return this.#removeInner(paired);
  }

  #removeInner(text: string): string {
    if (this.#inner.size === 0) return text;
    let result = '';
    let from = 0;
    for (let at = 0; at + MIN_INNER_LENGTH <= text.length; at++) {
      const found = this.#inner.get(text.slice(at, at + MIN_INNER_LENGTH))?.find((value) => text.startsWith(value, at));
      if (!found) continue;
      result += text.slice(from, at) + REMOVED;
      from = at + found.length;
      at = from - 1;
    }
    return result + text.slice(from);
  }
}

/** Needs no known value: tokens, and the secret parts of URLs. */
export function scrubPatterns(text: string): string {
  const plain = text.replace(TOKEN, REMOVED).replace(QUERY_PAIR, (pair, name: string) => {
    return isSecretName(name.replace(/%5[BD]/gi, ' ')) ? `${name}=${encodeURIComponent(REMOVED)}` : pair;
  });
  if (text.includes('base64,')) return plain;
  return plain
    .replace(LONG_PATH_PART, (part) => (looksRandom(part) ? REMOVED : part))
    .replace(/(?<=:\/\/)[^/@\s":]+:[^/@\s"]+@/g, '');
}
