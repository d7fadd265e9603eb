import browser from 'webextension-polyfill';
import { serial } from '../../common/async';
import { messageOf, UserError } from '../../common/user-error';
import type { Edit } from '../../flow/edit';
import { StorageFullError } from '../../store/database';
import { editFlow, previousStepId } from '../../store/flows';
import { localArea } from '../storage/areas';
import { JOURNAL_PREFIX, type JournalEntry, STORAGE_ERROR } from '../storage/journal';
import { readRecording } from '../storage/recording-state';

const inTurn = serial();
let waiting: Promise<void> | undefined;

/** Moves what pages have written into the database. An entry leaves the journal only once it is stored. */
export function drain(): Promise<void> {
  return (waiting ??= inTurn(async () => {
    waiting = undefined;
    try {
      await drainOnce();
    } catch (error) {
      await localArea.write(STORAGE_ERROR, messageOf(error));
    }
  }));
}

async function drainOnce(): Promise<void> {
  const keys = (await storedKeys()).filter((key) => key.startsWith(JOURNAL_PREFIX)).sort();
  if (keys.length === 0) return;
  // One by one, since several uploads together are more than Chrome carries in one answer.
  const read = await Promise.all(keys.map((key) => localArea.read<JournalEntry>(key)));
  const entries = read.filter((entry) => entry !== undefined);
  const refusals: string[] = [];
  for (const flowId of new Set(entries.map((entry) => entry.flowId))) {
    const edits = entries.filter((entry) => entry.flowId === flowId).flatMap((entry) => entry.edits);
    refusals.push(...(await store(flowId, edits)));
  }
  await browser.storage.local.remove(keys);
  if (refusals.length > 0) throw new UserError(`Part of the recording could not be kept. ${refusals[0]}`);
  const earlier = await localArea.read<string>(STORAGE_ERROR);
  if (earlier !== undefined && !earlier.startsWith('Part of')) await localArea.write(STORAGE_ERROR, undefined);
}

/** `getKeys` came with Chrome 130. */
async function storedKeys(): Promise<string[]> {
  const { local } = chrome.storage;
  return local.getKeys ? local.getKeys() : Object.keys(await local.get(null));
}

/** An edit that the store refuses would be refused for ever, so the others go in without it. Gives the reasons. */
async function store(flowId: string, edits: Edit[]): Promise<string[]> {
  const recording = await readRecording();
  const before = recording?.flowId === flowId ? recording.before : undefined;
  const attempt = async (batch: Edit[]): Promise<string[]> => {
    try {
      await editFlow(flowId, batch);
      return [];
    } catch (error) {
      if (error instanceof StorageFullError || !(error instanceof UserError)) throw error;
      return [error.message];
    }
  };
  if (before === undefined && (await attempt(edits)).length === 0) return [];
  const refusals: string[] = [];
  for (const edit of edits) refusals.push(...(await attempt([await placed(flowId, edit, before)])));
  return refusals;
}

/** A recording that goes on in the middle of a flow puts its steps before the rest of it. */
async function placed(flowId: string, edit: Edit, before: string | undefined): Promise<Edit> {
  if (before === undefined || edit.op !== 'insert' || edit.after !== undefined) return edit;
  return { ...edit, after: await previousStepId(flowId, before) };
}
