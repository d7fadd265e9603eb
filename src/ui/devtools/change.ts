import type { Capture } from '../../wire/capture/capture';
import { lastNumber, type Exchange } from '../../wire/capture/exchange';
import { diffHtml, type DiffLine } from '../../wire/views/html-diff';
import type { Place } from '../../wire/views/html-lines';

export interface Change {
  topic: string;
  before: string;
  after: string;
  lines: DiffLine[];
}

/** What the exchange's reply or push did to its view. Undefined when there is no view to rebuild. */
export function changeOf(capture: Capture, exchange: Exchange): Change | undefined {
  const { topic, received } = exchange;
  const after = received && capture.viewsAt(lastNumber(exchange)).html(topic);
  if (!received || after === undefined) return undefined;
  const before = capture.viewsAt(received.number - 1).html(topic) ?? '';
  return { topic, before, after, lines: before === after ? [] : diffHtml(before, after) };
}

/** A removed element is not on the page, so its parent stands for it. */
export function placeOf({ place, change, span }: DiffLine): Place {
  return change === 'removed' && !span ? { id: place.id, path: place.path.slice(0, -1) } : place;
}

export function changedPlaces({ lines }: Change): Place[] {
  return lines.filter(({ change }) => change !== 'same').map(placeOf);
}
