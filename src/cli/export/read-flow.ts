import { plainLine } from '../../export/text';
import type { Flow } from '../../flow/flow';
import { MAX_FLOW_BYTES } from '../../flow/limits';
import { importFlow } from '../../import/import-flow';
import { readParsed } from '../files';

/** Reads a Plume flow or a Chrome Recorder file, and says what was left out of the latter. */
export async function readAnyFlow(file: string): Promise<Flow> {
  const { flow, notes } = await readParsed(file, MAX_FLOW_BYTES, importFlow);
  for (const note of notes) console.error(`${file}: ${plainLine(note)}`);
  return flow;
}
