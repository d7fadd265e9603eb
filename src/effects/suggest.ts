import type { Assertion } from '../locate/calls';
import { changesIn } from './changes';
import { cover } from './cover';
import { describeEffects } from './describe';
import type { Effect, Effects } from './effect';
import { landmarksOf } from './element-attempts';
import { firstOf, type Has, Prover, type Tools } from './prover';
import { type Circumstances, sceneOf } from './scene';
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
  const chosen = withoutImplied(coverAll(describeEffects(changes, scene), tools));
  const marked = chosen.map((assertion) =>
    assertion.type === 'assert_has' && !assertion.guard && tools.prover.heldAnyway(assertion)
      ? { ...assertion, guard: 'after' as const }
      : assertion,
  );
  if (marked.every(guardOf)) return [];
  const rank = (assertion: Assertion): number => ({ before: 0, none: 1, after: 2 })[guardOf(assertion) ?? 'none'];
  return [...marked, ...somethingLeft(marked, tools)].sort((one, other) => rank(one) - rank(other));
}

/** A message only claims an effect, and the path after a patch is the link's own doing, so each wants a sign beside it. */
function coverAll({ main, signs, closings }: Effects, tools: Tools): Assertion[] {
  const { scene, prover } = tools;
  const first = (effects: Effect[]): Assertion[] => firstOf(...effects.map((effect) => () => cover(effect, tools)));
  const news = (assertions: Assertion[]): Has[] =>
    assertions.filter(isHas).filter((has) => !has.guard && !prover.heldAnyway(has));
  const covered = main.flatMap((effect) => cover(effect, tools));
  const isShown = news(covered).some(({ about }) => about?.kind !== 'message');
  if (scene.arrived) return covered;
  if (!isShown) covered.push(...first(signs));
  const closed = first(closings);
  const undoes = (has: Has): boolean =>
    has.about?.kind !== 'message' &&
    (scene.asserted ?? []).some((earlier) => implies(earlier, { ...has, guard: undefined }));
  return news(covered).length === 0 || closed.filter(isHas).some(undoes) ? [...covered, ...closed] : covered;
}

function isHas(assertion: Assertion): assertion is Has {
  return 'selector' in assertion;
}

export function guardOf(assertion: Assertion): Has['guard'] {
  return isHas(assertion) ? assertion.guard : undefined;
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

/** A refutation passes on a blank page too, so where nothing else is asserted, something that has stayed is. */
function somethingLeft(assertions: Assertion[], { prover, scene }: Tools): Has[] {
  const afterwards = assertions.filter(isHas).filter(({ guard }) => guard !== 'before');
  const isAllAbsence = afterwards.length > 0 && afterwards.every(({ type }) => type === 'refute_has');
  return isAllAbsence ? prover.stayed(landmarksOf(scene.after)) : [];
}
