import type { Place } from '../../wire/views/html-lines';

/** The panel opens this port to the inspected tab, where each frame's relay answers. A page cannot open one. */
export const PORT_NAME = 'devtools';
/** The global of the extension's world in which the relay leaves an element for `inspect()`. */
export const REVEALED = 'plumeRevealed';

export interface Faults {
  offline: boolean;
  latency: number;
}

export type ToRelay =
  | { type: 'faults'; faults: Faults }
  | { type: 'highlight'; topic: string; places: Place[] }
  | { type: 'reveal'; topic: string; place: Place };

export type FromRelay =
  /** From the top frame only. `page` is the time at which the navigation to this page began. */
  | { type: 'hello'; page: number; host: string; hasTap: boolean }
  /** Tap events, packed. */
  | { type: 'events'; events: string[] }
  | { type: 'revealed'; frameUrl: string | undefined };
