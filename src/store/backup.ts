import { messageOf, UserError } from '../common/user-error';
import type { Flow } from '../flow/flow';
import { checkFlow, serializeFlow } from '../flow/flow-file';
import { write } from './database';
import { createFlow, listFlows, loadFlow } from './flows';

const FORMAT = 'plume-library';
const VERSION = 1;

async function allFlows(): Promise<Flow[]> {
  const flows = await Promise.all((await listFlows()).map(({ id }) => loadFlow(id)));
  return flows.filter((flow) => flow !== undefined);
}

/** Every flow with its upload files, as the text of one JSON file. */
export async function backUpLibrary(): Promise<string> {
  const flows = (await allFlows()).reverse().map((flow) => serializeFlow(flow).trimEnd());
  return `{"format": "${FORMAT}", "version": ${VERSION}, "flows": [\n${flows.join(',\n')}\n]}\n`;
}

/** The flows in parsed JSON, if it is a backup. */
export function flowsInBackup(data: unknown): Flow[] | undefined {
  const { format, version, flows } = (data ?? {}) as Record<string, unknown>;
  if (format !== FORMAT) return undefined;
  if (version !== VERSION) {
    throw new UserError(
      `The backup has format version ${String(version)}, and this Plume reads ${VERSION}. Update Plume.`,
    );
  }
  if (!Array.isArray(flows)) throw new UserError('The backup has no list of "flows". Get a whole copy.');
  return flows.map((flow, index) => {
    try {
      return checkFlow(flow);
    } catch (error) {
      throw new UserError(`Flow ${index + 1} of the backup: ${messageOf(error)}`);
    }
  });
}

/** Adds all of the flows or none, and overwrites nothing. One that the library has already is not added again. */
export async function addFlows(flows: Flow[]): Promise<{ id: string; isNew: boolean }[]> {
  const names = new Set(flows.map((flow) => flow.name));
  const twins = new Map<string, string[]>();
  for (const { id, name } of await listFlows()) {
    const flow = names.has(name) ? await loadFlow(id) : undefined;
    const text = flow && serializeFlow(flow);
    if (text) twins.set(text, [...(twins.get(text) ?? []), id]);
  }
  const known = flows.map((flow) => twins.get(serializeFlow(flow))?.pop());
  const ids = await write(() => Promise.all(flows.map((flow, index) => known[index] ?? createFlow(flow))));
  return ids.map((id, index) => ({ id, isNew: known[index] === undefined }));
}
