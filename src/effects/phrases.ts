import { type Chunk, chunksOf, ownTexts } from '../locate/dom';
import { elementText, isBlank } from '../locate/phoenix-test/text';

// A phrase is a run of text as a person reads it: `Total: <b>3</b>` is one, though it has two text nodes.
// The rest of this file says what part a phrase plays on its page.

const INLINE =
  'b, strong, em, i, u, span, small, mark, code, time, abbr, sub, sup, br, a:not([phx-click], [data-method])';
const CONTROL = 'button, label, legend, nav, thead, summary, [role=button], [role=tab], a[phx-click], a[data-method]';
const HEADING = 'h1, h2, h3, [role=heading]';
const ERROR = '[class*=error], [class*=invalid], [class*=text-rose], [class*=text-red], [id*=error]';
/** Tailwind's `hidden md:block` shows on a desktop. */
const HIDDEN =
  '[hidden], .hidden:not([class*=":block"], [class*=":flex"], [class*=":grid"], [class*=":inline"], [class*=":table"])';

export const FLASH = '[id^=flash]:not([id$=group], [id=flashes])';
const ANNOUNCEMENT = '[role=alert], [role=status]';
const NOTICE = '.alert, .flash, .toast';

export type Phrase = Chunk;

export function phraseOf(chunk: Chunk): Phrase {
  let phrase = isLine(chunk.element) ? chunk.element : undefined;
  while (phrase?.matches(INLINE) && phrase.parentElement && isLine(phrase.parentElement)) phrase = phrase.parentElement;
  return phrase ? { element: phrase, text: elementText(phrase) } : chunk;
}

export function phrasesOf(chunks: Chunk[]): Phrase[] {
  const phrases: Phrase[] = [];
  for (const phrase of chunks.map(phraseOf)) {
    const last = phrases.at(-1);
    if (last?.element !== phrase.element || last.text !== phrase.text) phrases.push(phrase);
  }
  return phrases;
}

export function phrasesIn(root: Element): Phrase[] {
  return phrasesOf(chunksOf(root));
}

/** It has text of its own, and nothing but inline markup beside that. */
function isLine(element: Element): boolean {
  // A link in a row is most often an action beside its name.
  const isPlain = (inner: Element): boolean =>
    inner.matches(`${INLINE}, svg, svg *`) && !inner.matches(':is(li, td) > a');
  return ownTexts(element).some((text) => !isBlank(text)) && [...element.querySelectorAll('*')].every(isPlain);
}

/** The flash, alert or status around an element. On a new page a mere class may be a standing notice. */
export function messageAround(element: Element, isNewPage = false): Element | undefined {
  const signs = isNewPage ? [FLASH, ANNOUNCEMENT] : [FLASH, ANNOUNCEMENT, NOTICE];
  return signs.map((sign) => element.closest(sign)).find((box) => box !== null);
}

export function isError({ element }: Phrase): boolean {
  return !!element.closest(ERROR)?.closest('form') && !element.closest('button, a, label');
}

/** It names a control or a column, and so says what can be done rather than what was. */
export function isLabel({ element }: Phrase): boolean {
  return element.closest(CONTROL) !== null;
}

export function isHeading({ element }: Phrase): boolean {
  return element.closest(HEADING) !== null;
}

/** The server renders a modal hidden, and `phx-mounted` shows it. */
export function isHidden({ element }: Phrase): boolean {
  const hidden = element.closest(HIDDEN);
  return hidden !== null && hidden.closest('[phx-mounted]') === null;
}
