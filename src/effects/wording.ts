import { escapeRegex } from '../common/escape-regex';
import { elementText } from '../locate/phoenix-test/text';
import { isRecord } from '../locate/rows';
import { assertableParts } from '../locate/stable-text';
import type { Changes } from './changes';
import type { ShownValue } from './effect';
import { isTyped, itemAround } from './items';
import { messageAround, type Phrase } from './phrases';
import type { Scene } from './scene';
import { spellingIn } from './values';

const AMOUNT = /\p{Sc}|\d[.,]\d/u;
/** A longer number that nothing explains is more likely an id or a reference than a count. */
const MAX_COUNT_DIGITS = 2;

export function shapeOf(text: string): string {
  return text.replace(/\d+/g, '0');
}

/** Knows which words of a text will read the same in a test, whose database has other ids and fewer rows. */
export class Wording {
  /** Rows came or went, and a named row shows that better than a count of them all does. */
  readonly #countsVary: boolean;
  /** The person made their row but not those beside it. A test will lack those, so every total will differ. */
  readonly #totalsVary: boolean;

  constructor(
    private readonly scene: Scene,
    private readonly changes: Changes,
  ) {
    const lists = changes.lists.filter(({ isWhole, olds }) => !isWhole || olds.length > 0);
    const changed = lists.flatMap(({ added, removed }) => [...added, ...removed]);
    this.#countsVary = changed.length > 0 || scene.arrived;
    this.#totalsVary = this.#hasRowsOfOthers(
      lists.flatMap(({ olds }) => olds),
      changed,
    );
  }

  /** The steady parts of a phrase, longest first. A phrase that is all steady is its own only part. */
  partsOf(phrase: Phrase): string[] {
    // A page that prints its params shows LiveView's own, which a test sends otherwise.
    if (phrase.text.includes('_unused_')) return [];
    return assertableParts(phrase.text, (word) => this.#isSteady(word, phrase));
  }

  /** The steady part of a phrase. For a value, the part that holds it, or else the value as the page spells it. */
  textOf(phrase: ShownValue | Phrase): string | undefined {
    const parts = this.partsOf(phrase);
    return 'spelling' in phrase ? (parts.find((part) => part.includes(phrase.spelling)) ?? phrase.spelling) : parts[0];
  }

  holdsFact(part: string): boolean {
    return /\d/.test(part) || (this.scene.entered?.values ?? []).some((value) => spellingIn(part, value));
  }

  /** The first rule that speaks decides on a word with a digit, or an email address. */
  #isSteady(word: string, phrase: Phrase): boolean {
    if (word.includes('#')) return false;
    if (this.#wasEntered(word, phrase)) return true;
    // An address that the person did not enter is most often their own, and a test logs in as someone else.
    if (word.includes('@')) return false;
    const isAboutAll = this.#isAboutAllRows(phrase);
    if (isAboutAll && this.#totalsVary) return false;
    if (isAmount(word, phrase.text)) return true;
    if (isAboutAll && this.#countsVary) return false;
    return this.#isCount(word, phrase);
  }

  /** A row's text is about that row, unless the row is a column of others. A message is, unless it is a standing count. */
  #isAboutAllRows(phrase: Phrase): boolean {
    if (messageAround(phrase.element)) return this.#wasAnotherNumber(phrase);
    const row = itemAround(phrase.element, this.scene.after);
    return !row || this.changes.lists.some(({ parent, isWhole }) => parent && !isWhole && row.contains(parent));
  }

  #wasEntered(word: string, { text }: Phrase): boolean {
    const { entered, typed = [] } = this.scene;
    return [...(entered?.values ?? []), ...typed].some((value) => isPartOf(word, value, text));
  }

  /** A number that has taken another's place in the same words counts something, and so does a short one that is no id. */
  #isCount(word: string, phrase: Phrase): boolean {
    const isCounter = this.#wasAnotherNumber(phrase);
    if (isCounter && itemAround(phrase.element, this.scene.after)) return true;
    const numbers = word.match(/\d+/g) ?? [];
    if (numbers.some((number) => this.#mayBeId(number))) return false;
    // A new percentage is a progress, which a test sees at another moment.
    return isCounter || (!word.includes('%') && numbers.every((number) => number.length <= MAX_COUNT_DIGITS));
  }

  #wasAnotherNumber({ element }: Phrase): boolean {
    const old = this.changes.was.get(element);
    return old !== undefined && shapeOf(elementText(old)) === shapeOf(elementText(element));
  }

  /** With small ids, any count equals one by chance. It is an id if the step made it, sent it or went to it. */
  #mayBeId(number: string): boolean {
    const { before, after, sentIds = [] } = this.scene;
    if (!after.ids.has(number) && !before.ids.has(number)) return false;
    const inPath = after.ids.pattern(after.path) && after.path.split(/\D+/).includes(number);
    return number.length > MAX_COUNT_DIGITS || !before.ids.has(number) || sentIds.includes(number) || Boolean(inPath);
  }

  #hasRowsOfOthers(listed: Element[], changed: Element[]): boolean {
    const { before, target, typed = [] } = this.scene;
    const isOwn = (row: Element): boolean => isTyped(row, typed);
    const beside = target?.row?.record ? before.query(target.row.css) : [];
    const acted = beside.filter((row) => row.textContent.includes(target?.row?.text ?? ''));
    if (![...acted, ...changed].some(isOwn)) return false;
    return [...beside, ...listed].some((row) => !isOwn(row) && isRecord(row, before) && /\d/.test(row.outerHTML));
  }
}

/** With a currency's sign, in the word or before it, or with decimals. */
function isAmount(word: string, text: string): boolean {
  return AMOUNT.test(word) || new RegExp(`\\p{Sc} ${escapeRegex(word)}|${escapeRegex(word)} \\p{Sc}`, 'u').test(text);
}

/** Whether the word is the entered value, or a word of it that the text shows along with the rest. */
function isPartOf(word: string, value: string, text: string): boolean {
  const spelling = spellingIn(text, value);
  return spelling !== undefined && (spellingIn(word, value) !== undefined || spelling.split(' ').includes(word));
}
