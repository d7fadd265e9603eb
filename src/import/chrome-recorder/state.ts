import type { Target } from '../../flow/target';
import type { RecorderStep } from './schema';

/** A step that the flow's schema has yet to check. */
export type NewStep = { type: string; target?: Target; [key: string]: unknown };
export type Of<Type> = RecorderStep & { type: Type };

/** The new steps for a recorded one, or why it is left out. */
export type Converted = NewStep[] | string;

/** The import so far. */
export interface State {
  steps: NewStep[];
  origin: string;
  /** The modifier keys that are down. */
  held: Set<string>;
  secrets: Map<string, string[]>;
  /** Turns the latest field step into one on a text field, if a key shows that it is that. */
  noteTyping?: () => void;
}

export function heldKeys({ held }: State): string[] | undefined {
  return held.size > 0 ? [...held] : undefined;
}
