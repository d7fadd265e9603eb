import { parseJson } from '../common/parse-json';
import { checkFlow } from '../flow/flow-file';
import { importRecording, isRecording } from './chrome-recorder/import';
import type { Imported } from './imported';

/** Reads a Plume flow or a Chrome Recorder file. */
export function importFlow(text: string): Imported {
  const data = parseJson(text);
  return isRecording(data) ? importRecording(data) : { flow: checkFlow(data), notes: [] };
}
