import { mapDeep } from '../common/map-deep';
import { containsSelector } from '../common/css';
import { escapeRegex } from '../common/escape-regex';
import type { Edit } from './edit';
import { updatesOf } from './map-steps';
import type { Step } from './step';
import { isAssertion, isHas } from './step-kinds';
import { isSuggested } from './suggestions';

/** The keys under which a step names or expects text on the page. */
const TEXT_KEYS = ['name', 'text', 'value', 'selected'];
const SELECTOR_KEYS = ['within', 'selector', 'inline', 'serverCss', 'source', 'css'];

/**
 * Makes the steps after a changed value look for `to` in place of `from`, up to one that types `from` again.
 * `sure` keeps to what Plume derived from the value itself: rows, and suggestions that expect just that text.
 * Otherwise it is every mention, also inside an assertion's longer text, which only the user can judge.
 */
export function replaceMentions(later: Step[], from: string, to: string, sure: boolean): Edit[] {
  const [old, fresh] = [from, to].map((text) => text.trim().replace(/\s+/g, ' '));
  if (!old || !fresh || old === fresh) return [];
  const asWords = new RegExp(`(?<![\\p{L}\\p{N}])${escapeRegex(old)}(?![\\p{L}\\p{N}])`, 'gu');

  const inText = (part: unknown, key: string): unknown =>
    part === old && TEXT_KEYS.includes(key) ? fresh : inSelector(part, key);
  const inSelector = (part: unknown, key: string): unknown =>
    typeof part === 'string' && SELECTOR_KEYS.includes(key)
      ? part.split(containsSelector(old)).join(containsSelector(fresh))
      : part;
  const inParts = (keys: string[]) => (part: unknown, key: string) =>
    keys.includes(key) ? mapDeep(part, inText) : inSelector(part, key);

  const change = (step: Step): Step => {
    if (!isAssertion(step)) return mapDeep(step, inParts(sure ? ['row'] : ['target', 'to']));
    if (sure && !isSuggested(step)) return mapDeep(step, inParts(['row']));
    if (!isHas(step)) return { ...step, query: mapDeep(step.query, (part) => (part === from ? to : part)) };
    const changed = mapDeep(step, inText);
    const text = sure ? changed.text : step.text?.replace(asWords, () => fresh);
    return text === step.text ? changed : { ...changed, text, domText: undefined, shownText: undefined };
  };
  const end = later.findIndex((step) => step.type === 'fill_in' && step.value === from);
  return updatesOf(later.slice(0, end < 0 ? undefined : end), change);
}
