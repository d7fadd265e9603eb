import { textOfFile } from '../../common/decode-text';
import { parseJson } from '../../common/parse-json';
import { counted } from '../../common/units';
import { messageOf, UserError } from '../../common/user-error';
import { importRecording, isRecording } from '../../import/chrome-recorder/import';
import type { Imported } from '../../import/imported';
import { slugOf } from '../../export/names';
import { checkFlow, serializeFlow } from '../../flow/flow-file';
import { MAX_FLOW_BYTES } from '../../flow/limits';
import { addFlows, backUpLibrary, flowsInBackup } from '../../store/backup';
import { loadFlow } from '../../store/flows';
import type { FileRequest } from '../file-button';
import { download } from '../shared/download';
import { showToast } from '../state/toast';
import { showFlow } from '../state/view';

/** A backup holds many flows, and this is near the longest string that the browser can make. */
const MAX_IMPORT_BYTES = 2.5 * MAX_FLOW_BYTES;

export const IMPORT_REQUEST: FileRequest = { accept: '.json', onFiles: importFiles };

/** Reads flow files, Chrome Recorder files and backups. If one is faulty, nothing is added. */
export async function importFiles(files: File[]): Promise<void> {
  const imported = (await Promise.all(files.map(flowsInFile))).flat();
  const results = await addFlows(imported.map(({ flow }) => flow));
  const notes = imported.flatMap(({ notes }) => notes);
  const added = results.filter((result) => result.isNew).length;
  const known = results.length - added;
  const [only, other] = results;
  if (only && !other) showFlow(only.id);
  const parts = [
    (added > 0 || !known) && `Added ${counted(added, 'flow')}.`,
    known > 0 && `The library had ${counted(known, 'flow')} already.`,
  ];
  showToast({ text: [parts.filter(Boolean).join(' '), ...notes].join('\n'), stays: notes.length > 0 });
}

async function flowsInFile(file: File): Promise<Imported[]> {
  try {
    const data = parseJson(await textOfFile(file, MAX_IMPORT_BYTES));
    if (isRecording(data)) return [importRecording(data)];
    return (flowsInBackup(data) ?? [checkFlow(data)]).map((flow) => ({ flow, notes: [] }));
  } catch (error) {
    throw new UserError(`${file.name}: ${messageOf(error)} Nothing was imported.`);
  }
}

export async function downloadFlow(id: string): Promise<void> {
  const flow = await loadFlow(id);
  if (flow) download(`${slugOf(flow.name)}.flow.json`, serializeFlow(flow));
}

export async function downloadBackup(): Promise<void> {
  download(`plume-library-${new Date().toISOString().slice(0, 10)}.json`, await backUpLibrary());
}
