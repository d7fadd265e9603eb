import type { Locator } from '../flow/target';
import { scopeNames, type Search } from './anchors';
import { callOf, clickCallOf, type Intent, isClickIntent } from './calls';
import { chunksOf, unique } from './dom';
import { labelsOf } from './phoenix-test/fields';
import { type Effect, predict, type TestPage } from './phoenix-test/predict';
import { elementText, liveViewText } from './phoenix-test/text';
import { placedRoutes, type Route, selectorOf, stableRoutes } from './routes';
import { ITEM, rowsAround } from './rows';
import { isStableText, stableParts } from './stable-text';

const MAX_TEXTS = 4;

export interface Choice {
  locator: Locator;
  effect: Effect;
}

type Wording = Pick<Locator, 'text' | 'exact'>;

/**
 * The locators with which PhoenixTest hits the element, plainest first: one of each kind that is worth keeping.
 * Each has been run through the prediction of the library on `page`.
 */
export function chooseLocators(element: Element, intent: Intent, page: TestPage, search: Search): Choice[] {
  const wordings = isClickIntent(intent) ? clickWordings(element, search) : labelWordings(element, page, search);
  // A button is known by its first words, even at the price of a selector. In a row, any cell will do.
  const first = element.matches('a, button') ? 1 : wordings.length;
  const rounds = [wordings.slice(0, first), wordings.slice(first), ...(isClickIntent(intent) ? [[{ text: '' }]] : [])];
  const choose = (round: number): Choice[] => chooseWith(rounds[round] ?? [], element, intent, page, search);
  const best = choose(0);
  if (best.length > 0 && !['position', 'structure'].includes(best[0]?.locator.kind ?? '')) return best;
  const byOtherWords = choose(1);
  if (byOtherWords[0]?.locator.kind === 'text') return [byOtherWords[0], ...best];
  return [best, byOtherWords].find((choices) => choices.length > 0) ?? choose(2);
}

function chooseWith(wordings: Wording[], element: Element, intent: Intent, page: TestPage, search: Search): Choice[] {
  if (wordings.length === 0) return [];
  const hasText = wordings.some(({ text }) => text !== '');

  const hit = (locator: Locator): Choice | undefined => {
    const prediction = predict(page, callOf(intent, locator));
    return prediction.kind === 'hit' && prediction.element === element
      ? { locator, effect: prediction.effect }
      : undefined;
  };
  const first = (routes: Iterable<Route>): Choice | undefined => {
    for (const route of routes) {
      const selector = selectorOf(route, element);
      for (const wording of wordings) {
        const isBroad = isClickIntent(intent) && (route.kind === 'text' || route.kind === 'scope');
        if (isBroad && keepsTwin(selector, element, wording.text, search)) continue;
        const choice = follow(route, selector, wording, intent, hit);
        if (choice) return choice;
      }
    }
    return undefined;
  };

  // Any wrapper would be a second match for a bare `div`.
  const isBox = element.matches('div[phx-click], span[phx-click]');
  const [self] = isBox ? [...scopeNames(element, search), `${element.localName}[phx-click]`] : [];
  const plain =
    (hasText ? first([{ kind: 'text', self }]) : undefined) ?? first(stableRoutes(element, search, hasText));
  const [byRow = [], byPosition = [], byStructure = []] = placedRoutes(element, search);
  const wantsPlaced = !plain || rowsAround(element, search).some((row) => row.matches(ITEM));
  const choices = [plain, ...(wantsPlaced ? [first(byRow), first(byPosition)] : [])].filter((choice) => !!choice);
  return choices.length > 0 ? choices : [first(byStructure)].filter((choice) => !!choice);
}

/** Tries a route as a `within`, as a selector, and as a selector for the other click call. */
function follow(
  { kind, scope, self }: Route,
  selector: string,
  wording: Wording,
  intent: Intent,
  hit: (locator: Locator) => Choice | undefined,
): Choice | undefined {
  const bare = self === undefined ? hit({ kind, within: scope, ...wording }) : undefined;
  if (bare && !scope) return bare;
  const selected = hit({ kind, selector, ...wording });
  if (bare) return selected ? { ...bare, locator: { ...bare.locator, inline: selector } } : bare;
  if (selected || !isClickIntent(intent)) return selected;
  const via = clickCallOf(intent.type) === 'click_link' ? 'click_button' : 'click_link';
  return hit({ kind, selector, ...wording, via });
}

/** Whether the selector also matches an element that both text rules would confuse with this one. */
function keepsTwin(selector: string, element: Element, text: string, { root }: Search): boolean {
  for (const other of root.querySelectorAll(selector)) {
    if (other !== element && (!text || (other.textContent?.includes(text) && elementText(other).includes(text))))
      return true;
  }
  return false;
}

/** The whole text where both text rules read it alike and it is a name; else its pieces come first. */
function clickWordings(element: Element, { ids }: Search): Wording[] {
  if (element.localName === 'input') return [{ text: element.getAttribute('value') ?? '' }];
  const whole = [liveViewText(element), elementText(element)];
  const pieces = chunksOf(element).map(({ text }) => text);
  const isName = whole[0] === whole[1] && pieces.length < 3 && !(pieces.length > 1 && /\d/.test(whole[0] ?? ''));
  // An avatar's initial is no name.
  const words = pieces
    .filter((piece) => /\p{L}/u.test(piece))
    .sort((one, other) => Number(one.length < 2) - Number(other.length < 2));
  const texts = (isName ? [...whole, ...words] : [...words, ...whole]).flatMap((text) =>
    stableParts(text, ids).slice(0, 1),
  );
  return unique(texts)
    .slice(0, MAX_TEXTS)
    .map((text) => ({ text }));
}

function labelWordings(element: Element, page: TestPage, { ids }: Search): Wording[] {
  const labels = labelsOf(page.root, element);
  const spoken = page.later && labels.length === 0 ? element.getAttribute('aria-label') : null;
  if (spoken && isStableText(spoken, ids)) return [{ text: spoken }];
  return labels.flatMap((label): Wording[] => {
    const whole = elementText(label);
    const holdsField =
      label.querySelector('select, textarea') &&
      whole !==
        chunksOf(label)
          .map(({ text }) => text)
          .join(' ');
    const [part = ''] = stableParts(holdsField ? (chunksOf(label)[0]?.text ?? '') : whole, ids);
    return [part === whole ? { text: whole } : { text: part, exact: false }];
  });
}
