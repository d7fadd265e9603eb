import type { RecordSettings } from '../flow/settings';
import { ancestorsOf } from '../locate/dom';
import { elementText } from '../locate/phoenix-test/text';
import type { TestView } from '../locate/test-view';
import { changesIn } from './changes';
import { phrasesOf } from './phrases';
import { sceneOf } from './scene';
import { changedStates } from './states';
import { shapeOf } from './wording';

/**
 * Learns what changes by itself: a ticker, a progress bar, a feed. One push may be a step's late answer, so a place
 * must change twice with no step in between.
 */
export class Unprompted {
  readonly #places = new Set<string>();
  #changedOnce = new Set<string>();

  /** The page went from one view to the other with nothing sent. */
  note(before: TestView, after: TestView, settings: RecordSettings): void {
    const scene = sceneOf({ before, after, settings });
    const changes = changesIn(scene);
    const places = new Set([
      ...phrasesOf(changes.texts).map(({ element }) => textPlace(element)),
      ...changes.lists.flatMap(({ parent }) => (parent ? placeOf(parent) : [])),
      ...changedStates(changes, scene).map(({ element }) => textPlace(element)),
    ]);
    for (const place of places) (this.#changedOnce.has(place) ? this.#places : this.#changedOnce).add(place);
  }

  /** The person has acted. */
  interrupt(): void {
    this.#changedOnce = new Set();
  }

  readonly has = (element: Element): boolean =>
    this.#places.size > 0 && (this.#places.has(placeOf(element)) || this.#places.has(textPlace(element)));
}

function placeOf(element: Element): string {
  return [element, ...ancestorsOf(element)].map(({ localName, id }) => `${localName}#${id}`).join(' ');
}

/** With its wording, since the "Done" that ends a run of percentages is an effect. */
function textPlace(element: Element): string {
  return `${placeOf(element)} ${shapeOf(elementText(element))}`;
}
