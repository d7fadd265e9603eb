import { parseJson } from '../common/parse-json';
import type { Flow } from '../flow/flow';
import { checkFlow } from '../flow/flow-file';
import { importRecording, isRecording } from './chrome-recorder/import';

export interface Imported {
  flow: Flow;
  /** What was left out, and why. Show these to the user. */
  notes: string[];
}

/** Reads a Plume flow or a Chrome Recorder file. */
export function importFlow(text: string): Imported {
  const data = parseJson(text);
  return isRecording(data) ? importRecording(data) : { flow: checkFlow(data), notes: [] };
}
