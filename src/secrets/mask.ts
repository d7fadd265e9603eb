import { isCardNumber, spellingsOf } from './spellings';
import { scrubPatterns } from './scrub';
import { isSecretName } from './names';

export const MASK = '••••••';
/** A shorter value is anywhere by chance. */
const MIN_LENGTH = 3;
const MIN_TOKEN_LENGTH = 8;
const SIGNED = /^data-phx-(?:session|static)$/;
/** These hold the page's looks and its names for things, never what a person typed. */
const STRUCTURAL = /^(?:class|style|d|viewBox|points|transform|type|name|for|autocomplete)$/;
const NOT_TEXT = /^(?:checkbox|radio|submit|button|reset|image|file)$/;

/** What the recorder or the run knows to be secret. */
export interface KnownSecrets {
  isSecretField(field: Element): boolean;
  values: string[];
  /** For values that are known only by a checksum. */
  shows?(text: string): boolean;
}

/** Takes the values out of a text, also as a URL or JSON spells them. */
export function hideValues(text: string, values: string[]): string {
  return longestFirst(values).reduce((rest, value) => rest.replaceAll(value, MASK), text);
}

/** Keeps secrets, CSRF tokens and signed sessions out of one snapshot. */
export class Mask {
  readonly #values: string[];
  readonly #names = new Map<string, boolean>();
  readonly #fieldNames = new Set<string>();

  /** What the secret fields among `fields` hold now is hidden wherever else the page shows it. */
  constructor(
    private readonly known: KnownSecrets,
    fields: Element[],
  ) {
    const secret = fields.filter((field) => this.isSecretField(field)) as HTMLInputElement[];
    for (const { name } of secret) if (name) this.#fieldNames.add(name);
    const held = secret.map(({ value }) => value).filter((value) => !/^(?:true|false|on)$/.test(value));
    this.#values = longestFirst([...known.values, ...held]);
  }

  /** The server's copy of a field is known by its name. */
  isSecretField(element: Element): boolean {
    const name = element.getAttribute('name') ?? '';
    if (element.localName === 'meta') return this.#isSecretName(name);
    const type = element.getAttribute('type') ?? '';
    if ((element.localName !== 'input' && element.localName !== 'textarea') || NOT_TEXT.test(type)) return false;
    return this.#fieldNames.has(name) || this.#isSecretName(name) || this.known.isSecretField(element);
  }

  attribute(name: string, value: string): string {
    if (value === '') return value;
    if (SIGNED.test(name) || this.#isSecretName(name)) return MASK;
    return STRUCTURAL.test(name) ? value : this.text(value);
  }

  text(text: string): string {
    const trimmed = text.trim();
    if (trimmed.length < MIN_LENGTH) return text;
    const rest = this.#values.reduce((left, value) => left.replaceAll(value, MASK), text);
    if (isCardNumber(trimmed) || this.known.shows?.(rest)) return MASK;
    return trimmed.length < MIN_TOKEN_LENGTH ? rest : scrubPatterns(rest);
  }

  #isSecretName(name: string): boolean {
    const isSecret = this.#names.get(name) ?? isSecretName(name);
    this.#names.set(name, isSecret);
    return isSecret;
  }
}

function longestFirst(values: string[]): string[] {
  const all = values.filter((value) => value.length >= MIN_LENGTH).flatMap(spellingsOf);
  return [...new Set(all)].sort((one, other) => other.length - one.length);
}
