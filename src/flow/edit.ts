import type { Flow, FlowFile } from './flow';
import type { Step } from './step';

/**
 * One change to a flow. Edits name steps by id, never by position, so the recorder and any number of editors can
 * work on one flow at once. An edit whose step is gone does nothing, and neither does inserting an id twice.
 */
export type Edit =
  /** `after` is a step's id, null for the start, or absent (or a step that is gone) for the end. */
  | { op: 'insert'; step: Step; after?: string | null }
  /** Sets the keys in `set` and removes those in `unset`; the step's other keys stay. */
  | { op: 'update'; id: string; set: Partial<Step>; unset?: string[] }
  | { op: 'remove'; id: string }
  | { op: 'move'; id: string; after: string | null }
  | { op: 'meta'; set: Partial<Pick<Flow, 'name' | 'baseUrl' | 'setup'>> }
  | { op: 'file'; name: string; file: FlowFile };
