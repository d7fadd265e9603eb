import type { Search } from '../locate/anchors';
import { type Chunk, chunksOf } from '../locate/dom';

/** The surest sign first. On a new page a mere class may be a standing notice, such as one that only `dev` shows. */
const FLASHES = ['[id^=flash]:not([id$=group])', '[role=alert], [role=status]', '.alert, .flash, .toast'];

const ERROR_WORDS =
  /can't be|must be|should be at|is (?:invalid|required)|already been taken|(?:not |un)accept|too (?:large|many)/i;

export const ERROR = '[class*=error], [class*=invalid], [class*=text-rose], [class*=text-red], [id*=error]';

export function flashAround(element: Element, moved: boolean): Element | undefined {
  return FLASHES.slice(0, moved ? -1 : undefined)
    .map((sign) => element.closest(sign))
    .find((flash) => flash !== null);
}

export function isFormError({ element, text }: Chunk): boolean {
  const isWorded = ERROR_WORDS.test(text) && !element.closest('textarea');
  const holder = isWorded ? element : element.closest(ERROR);
  return !!holder?.closest('form') && !element.closest('button, a, label');
}

/** The chunks that `other` lacks, counting each repeat, and told apart by their place where the text repeats. */
export function surplus(chunks: Chunk[], other: Search): Chunk[] {
  const counts = new Map<string, number>();
  const keyOf = ({ element, text }: Chunk): string => `${element.closest('[id]:not([id^=phx-])')?.id} ${text}`;
  for (const key of chunksOf(other.root as Element).map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return chunks.filter((chunk) => {
    // The server goes on rendering what is ignored, but neither a browser nor a test takes it in.
    if (chunk.element.closest('[phx-update=ignore]')) return false;
    const left = counts.get(keyOf(chunk)) ?? 0;
    counts.set(keyOf(chunk), left - 1);
    return left <= 0;
  });
}
