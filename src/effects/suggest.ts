import type { Assertion } from '../locate/calls';
import { stableParts } from '../locate/stable-text';
import { changesIn } from './changes';
import { cover, type Tools } from './cover';
import { describeEffects } from './describe';
import type { Effect } from './effect';
import { isHeading, isHidden, phrasesIn } from './phrases';
import { type Attempt, type Has, Prover } from './prover';
import { type Circumstances, sceneOf } from './scene';
import { kindSelectors } from './selectors';
import { Wording } from './wording';

export { type Digest, digestOf } from './digest';

/**
 * The fewest assertions that cover what a step changed, in the order that a test has them. Those with
 * `guard: 'before'` stand before the step. At least one of the others is false without it.
 */
export function suggestAssertions(circumstances: Circumstances): Assertion[] {
  const scene = sceneOf(circumstances);
  const changes = changesIn(scene);
  const tools = { scene, prover: new Prover(scene), wording: new Wording(scene, changes) };
  const { main, lesser } = describeEffects(changes, scene);

  const covered = main.flatMap((effect) => cover(effect, tools));
  const isNews = (assertion: Assertion): boolean => scene.moved || !tools.prover.wasTrue(assertion);
  // The path after a patch is the link's own doing, and shows nothing of the server's.
  const isShown = covered.some((assertion) =>
    isHas(assertion) ? !assertion.guard && isNews(assertion) : scene.arrived,
  );
  const chosen = withoutImplied(isShown ? covered : [...covered, ...firstCovered(lesser, tools)]);
  if (!chosen.some((assertion) => !guardOf(assertion) && isNews(assertion))) return [];

  const marked = chosen.map((assertion) =>
    isHas(assertion) && !assertion.guard && !isNews(assertion) ? { ...assertion, guard: 'after' as const } : assertion,
  );
  const rank = (assertion: Assertion): number => ({ before: 0, none: 1, after: 2 })[guardOf(assertion) ?? 'none'];
  return [...marked, ...somethingLeft(marked, tools)].sort((one, other) => rank(one) - rank(other));
}

function isHas(assertion: Assertion): assertion is Has {
  return 'selector' in assertion;
}

export function guardOf(assertion: Assertion): Has['guard'] {
  return isHas(assertion) ? assertion.guard : undefined;
}

function firstCovered(effects: Effect[], tools: Tools): Assertion[] {
  for (const effect of effects) {
    const assertions = cover(effect, tools);
    if (assertions.length > 0) return assertions;
  }
  return [];
}

function withoutImplied(assertions: Assertion[]): Assertion[] {
  const isImplied = (assertion: Assertion, index: number): boolean =>
    assertions.some(
      (other, at) => at !== index && implies(other, assertion) && (at < index || !implies(assertion, other)),
    );
  return assertions.filter((assertion, index) => !isImplied(assertion, index));
}

/** Whether `other` cannot fail once `one` has passed: it is the same, a part of its text, or a row that it names. */
export function implies(one: Assertion, other: Assertion): boolean {
  if (!isHas(one) || !isHas(other) || one.type !== other.type) return false;
  if ((one.guard === 'before') !== (other.guard === 'before')) return false;
  if ((['selector', 'text', 'exact', 'count', 'at'] as const).every((key) => one[key] === other[key])) return true;
  return isLoose(other) && (one.selector === other.selector ? holdsText(one, other) : isCellOf(one, other));
}

function isLoose({ type, exact, count, at }: Has): boolean {
  return type === 'assert_has' && !exact && count === undefined && at === undefined;
}

function holdsText({ text }: Has, other: Has): boolean {
  return text !== undefined && other.text !== undefined && text.includes(other.text);
}

function isCellOf({ about, selector }: Has, row: Has): boolean {
  return about?.kind === 'cell' && selector.startsWith(`${row.selector}:`) && about.rows?.[0]?.name === row.text;
}

/** A refutation passes on a blank page too. Where nothing else is asserted, the page's heading or a named part is. */
function somethingLeft(assertions: Assertion[], { prover, scene }: Tools): Has[] {
  const afterwards = assertions.filter(isHas).filter(({ guard }) => guard !== 'before');
  if (afterwards.length === 0 || afterwards.some(({ type }) => type === 'assert_has')) return [];
  const { after } = scene;
  const phrases = phrasesIn(after.root).filter((phrase) => !isHidden(phrase));
  const fixed = phrases.filter(({ element }) => !element.closest('tr, li, article, [phx-update=stream], header, nav'));
  function* attempts(): Generator<Attempt> {
    for (const phrase of [
      ...phrases.filter(({ element }) => element.matches('h1')),
      ...fixed.filter(isHeading),
      ...fixed,
    ]) {
      const [text] = stableParts(phrase.text, after.ids, 'all');
      const [selector] = kindSelectors(phrase.element, after);
      if (text && selector) yield { selector, text, about: { kind: isHeading(phrase) ? 'heading' : 'text' } };
    }
  }
  return prover.stayed(attempts());
}
