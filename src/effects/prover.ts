import { isStandardCss } from '../common/css';
import type { About } from '../flow/assertion-steps';
import type { HasOptions, HasStep } from '../flow/step';
import { browserFacts } from '../locate/browser-facts';
import { type Assertion, assertionCall } from '../locate/calls';
import { predict } from '../locate/phoenix-test/predict';
import type { Scene, Side } from './scene';
import type { Wording } from './wording';

export type Has = Omit<HasStep, 'id'>;

/** One way to write an assertion. A browser finds the same by the CSS of `element`, followed by `suffix`. */
export type Attempt = HasOptions & Pick<Has, 'about' | 'row'> & { element?: Element; suffix?: string };

export interface Tools {
  scene: Scene;
  prover: Prover;
  wording: Wording;
}

/** A page full of unusable text must not hold up the person's next click. */
const MAX_ATTEMPTS = 60;

/** Takes the first attempt that PhoenixTest would judge as wanted on both pages. Each method gives none, or its steps. */
export class Prover {
  readonly #made = new WeakSet<Assertion>();

  constructor(private readonly scene: Scene) {}

  /** False before the step, and true after it. */
  came(attempts: Iterable<Attempt>): Has[] {
    return this.#first(attempts, (has) => this.#is('after', 'pass', has) && this.#is('before', 'fail', has));
  }

  /** True after the step, whatever it was before. */
  shows(attempts: Iterable<Attempt>): Has[] {
    return this.#first(attempts, (has) => this.#is('after', 'pass', has));
  }

  /** True after the step and by its doing, though the page before may have shown the same for another reason. */
  made(attempts: Iterable<Attempt>): Has[] {
    const found = this.shows(attempts);
    for (const has of found) this.#made.add(has);
    return found;
  }

  /** True before the step, whatever it is after. */
  showed(attempts: Iterable<Attempt>): Has[] {
    return this.#first(attempts, (has) => this.#is('before', 'pass', has)).map((has) => ({ ...has, guard: 'before' }));
  }

  /** True on both pages. */
  stayed(attempts: Iterable<Attempt>): Has[] {
    const found = this.#first(attempts, (has) => this.#is('after', 'pass', has) && this.#is('before', 'pass', has));
    return found.map((has) => ({ ...has, guard: 'after' }));
  }

  /** True before the step and false after it: an assertion to stand before the step, and its refutation. */
  went(attempts: Iterable<Attempt>): Has[] {
    const found = this.#first(attempts, (has) => this.#is('after', 'fail', has) && this.#is('before', 'pass', has));
    return found.flatMap((has): Has[] => [
      { ...has, guard: 'before' },
      { ...has, type: 'refute_has' },
    ]);
  }

  /** Whether an assertion that holds after the step would hold without it too. */
  heldAnyway(assertion: Assertion): boolean {
    return !this.#made.has(assertion) && this.#is('before', 'pass', assertion);
  }

  #first(attempts: Iterable<Attempt>, fits: (has: Has) => boolean): Has[] {
    let tries = 0;
    for (const { element, suffix = '', ...options } of attempts) {
      if (++tries > MAX_ATTEMPTS) break;
      const has: Has = { type: 'assert_has', ...options };
      if (!fits(has) || this.scene.allows?.(has) === false) continue;
      return [isStandardCss(has.selector) ? has : { ...has, css: this.#cssOf(element, suffix) }];
    }
    return [];
  }

  #is(side: 'before' | 'after', kind: 'pass' | 'fail', assertion: Assertion): boolean {
    const { page }: Side = this.scene[side];
    return predict(page, assertionCall(assertion)).kind === kind;
  }

  #cssOf(element: Element | undefined, suffix: string): string | undefined {
    const { after, view, settings } = this.scene;
    const shown = element && after.root.contains(element) ? view.inBrowser(element) : undefined;
    return shown && browserFacts(shown, after.ids, settings).css + suffix;
  }
}

export function* each<Item>(items: Item[], attempts: (item: Item) => Iterable<Attempt>): Generator<Attempt> {
  for (const item of items) yield* attempts(item);
}

export function* being(about: About, attempts: Iterable<Attempt>): Generator<Attempt> {
  for (const attempt of attempts) yield { ...attempt, about };
}

/** The assertions of the first way that gives any. */
export function firstOf<Found>(...ways: (() => Found[])[]): Found[] {
  for (const way of ways) {
    const found = way();
    if (found.length > 0) return found;
  }
  return [];
}
