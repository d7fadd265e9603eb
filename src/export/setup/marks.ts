import type { Cell, Email } from '../../flow/data/data';
import * as ex from '../builders/elixir';

/** What a test works out where its steps had a recorded value. */
export type Meaning =
  | { cell: Cell; isNumber?: boolean }
  | { date: string }
  /** A whole address: the link in this email. */
  | { email: Email };

/**
 * A target prints steps and knows nothing of rows. So a step gets a mark in place of a value that the test must work
 * out, and the marks in the target's code are then replaced with that work.
 */
export class Marks {
  readonly all: { meaning: Meaning; recorded: string }[] = [];
  readonly #prefix: string;

  /** No text of `source` can be taken for a mark. */
  constructor(source: unknown) {
    const text = JSON.stringify(source).toLowerCase();
    let prefix = 'plumemark';
    while (text.includes(prefix)) prefix += 'x';
    this.#prefix = prefix;
  }

  mark(meaning: Meaning, recorded: string): string {
    const known = this.all.findIndex((each) => JSON.stringify(each.meaning) === JSON.stringify(meaning));
    const index = known >= 0 ? known : this.all.push({ meaning, recorded }) - 1;
    // Letters alone, since a digit would be taken for an id.
    return `${this.#prefix}${String(index).replace(/\d/g, (digit) => 'abcdefghij'.charAt(Number(digit)))}z`;
  }

  /** The text as it was recorded. */
  unmark(text: string): string {
    return text.replace(this.#pattern(), (_, letters: string) => this.#at(letters)?.recorded ?? '');
  }

  fill(node: ex.Statement, write: (meaning: Meaning) => ex.Expr): ex.Statement {
    if (node.kind === 'comment') return ex.comment(this.unmark(node.text));
    if (node.kind !== 'text' || !node.text.includes(this.#prefix)) return node;
    const inner = [...(node.inner ?? [])];
    const [only] = [...node.text.matchAll(this.#pattern())];
    const meaning = this.#at(only?.[1] ?? '')?.meaning;
    if (meaning && 'email' in meaning) return write(meaning);
    if (meaning && 'cell' in meaning && meaning.isNumber && node.text === `"${only?.[0]}"`) return write(meaning);
    const text = node.text.replace(this.#pattern(), (_, letters: string) => {
      const code = write(this.#at(letters)?.meaning as Meaning);
      inner.push(code);
      return `#{${ex.oneLine(code)?.text}}`;
    });
    return { ...node, text, width: undefined, inner };
  }

  #pattern(): RegExp {
    return new RegExp(`${this.#prefix}([a-j]+)z`, 'g');
  }

  #at(letters: string): Marks['all'][number] | undefined {
    return this.all[Number(letters.replace(/./g, (letter) => String('abcdefghij'.indexOf(letter))))];
  }
}
