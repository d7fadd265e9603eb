import type { Place } from '../../wire/views/html-lines';
import { containerIdOf } from '../../wire/frames/live-view';

const LOOK = { outline: '2px solid #1a73e8', outlineOffset: '-1px', backgroundColor: '#6fa8dc66' };

let shown: Animation[] = [];

/** An animation changes how an element looks without touching the DOM, so neither the page nor the recorder notices. */
export function highlight(topic: string, places: Place[]): void {
  for (const animation of shown) animation.cancel();
  const elements = new Set(places.flatMap((place) => elementAt(topic, place) ?? []));
  shown = Array.from(elements, (element) => element.animate([LOOK, LOOK], { duration: Infinity }));
}

export function elementAt(topic: string, { id, path }: Place): Element | undefined {
  const view = document.getElementById(containerIdOf(topic));
  let element: Element | null | undefined = view && id !== undefined ? document.getElementById(id) : view;
  for (const index of path) element = element?.children[index];
  return element ?? undefined;
}
