import type { Flow } from '../flow/flow';

export interface Imported {
  flow: Flow;
  /** What was left out, and why. Show these to the user. */
  notes: string[];
}
