import { cssString } from '../../../common/css';
import { escapeRegex } from '../../../common/escape-regex';
import type { HasStep, Step } from '../../../flow/step';
import type { Target } from '../../../flow/target';
import { assertedCss, assertedText, playwrightCss, stateCss } from '../../builders/browser/css';
import { type Way, waysTo } from '../../builders/browser/ways';
import * as ex from '../../builders/elixir';

/** The library puts a text between quotes without escaping it. */
function isQuotable(text: string): boolean {
  return !/["\\]|\p{Cc}/u.test(text);
}

/** The way by text or label, if the library's own calls can take it. */
export function namedWay(step: Step, target: Target): Extract<Way, { by: 'name' }> | undefined {
  const way = waysTo(step, target).find((each) => each.by === 'name');
  return way && isQuotable(way.name) && !target.frames?.length && !target.hosts?.length ? way : undefined;
}

/** One Playwright selector for the element. */
export function selectorOf(step: Step, target: Target): string | undefined {
  const ways = waysTo(step, target);
  const way = ways.find((each) => each.by === 'css') ?? ways[0];
  if (!way) return undefined;
  if (way.by === 'css')
    return [...enter(target), withText(way.css, way.text), ...(way.inner ? [way.inner] : [])].join(' >> ');
  const name = JSON.stringify(way.name) + (way.exact ? 's' : 'i');
  const named = way.role === 'field' ? `internal:label=${name}` : `internal:role=${way.role}[name=${name}]`;
  const narrowed = way.css ? [`internal:and=${JSON.stringify(playwrightCss(way.css))}`] : [];
  return [...enter(target), ...(way.within ? [playwrightCss(way.within)] : []), named, ...narrowed].join(' >> ');
}

/**
 * The library's `at` counts after its filters and its `text` picks an inner element, so both may go into the selector.
 * So do `checked` and `selected` where it takes those options without `readsState`, and so passes whatever the page has.
 */
export function assertionOf(
  step: HasStep,
  { readsState }: { readsState: boolean },
): { selector: string; options: ex.Keywords } {
  const text = assertedText(step, 'domText') || undefined;
  const inSelector = text !== undefined && step.selector !== 'title' && (step.count !== undefined || !isQuotable(text));
  const placed = step.at ? `:nth-match(${assertedCss(step)}, ${step.at})` : assertedCss(step);
  const state = readsState ? [] : stateCss(step).map((css) => `internal:and=${JSON.stringify(css)}`);
  const { label, value, selected, checked, count, exact } = step;
  const options = {
    ...(!inSelector && text && { text, exact: exact || undefined }),
    ...{ label, value },
    ...(readsState && { selected, checked }),
    count,
  };
  const given = Object.entries(options).filter(([, option]) => option !== undefined);
  return {
    selector: [...enter(step), ...holding(placed, inSelector ? text : undefined, exact), ...state].join(' >> '),
    options: Object.fromEntries(given.map(([key, option]) => [key, ex.json(option)])),
  };
}

function holding(css: string, text: string | undefined, exact = false): string[] {
  if (!text || !exact) return [withText(css, text)];
  return [playwrightCss(css), `internal:has-text=/^\\s*${escapeRegex(text).replace(/[/"'`>]/g, hexEscape)}\\s*$/`];
}

function hexEscape(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16)}`;
}

function withText(css: string, text: string | undefined): string {
  if (!text) return playwrightCss(css);
  return `${playwrightCss(/,(?![^(]*\))/.test(css) ? `:is(${css})` : css)}:has-text(${cssString(text)})`;
}

function enter({ frames = [], hosts = [] }: Pick<Target, 'frames' | 'hosts'>): string[] {
  return [...frames.flatMap((css) => [css, 'internal:control=enter-frame']), ...hosts];
}
