import browser from 'webextension-polyfill';
import { serial } from '../../common/async';
import { loadFlow, requireFlow, setFlowData } from '../../store/flows';
import type { StartRequest } from '../messages';
import { type Recording, watchRecording } from '../storage/recording-state';
import { reloadTab } from '../worker/sites';
import { askCommand, offerLink, readProject } from './command-line';
import { toProject } from './messages';

const inTurn = serial();
/** The flow being recorded, once it has one, while the command watches the server for it. */
let capture: { flowId?: string } | undefined;

/** The worker's side of the link to the `plume` command. Call it at the top level. */
export function listenForProject(): void {
  offerLink();
  toProject.listen({
    trace: (request) => askCommand('trace', request),
    cancel: () => askCommand('cancel', null),
    save: (request) => askCommand('save', request),
    reset: () => askCommand('reset', null),
    async verify({ flowIds, ...request }) {
      // A recording that has just stopped may still be getting its rows.
      const flows = await inTurn(() => Promise.all(flowIds.map(requireFlow)));
      return askCommand('verify', { ...request, flows });
    },
  });
  watchRecording((recording) => void inTurn(() => follow(recording)), new AbortController().signal);
}

/** A new flow's first page is loaded again, so that the server is seen to read what it shows. */
export function watchFromStart({ tabId, flowId }: StartRequest): Promise<void> {
  return inTurn(async () => {
    const url = tabId === undefined ? undefined : (await browser.tabs.get(tabId)).url;
    if (tabId === undefined || !url || capture?.flowId || !(await begin(new URL(url).origin))) return;
    if (flowId === undefined) await reloadTab(tabId);
  });
}

async function begin(origin: string): Promise<boolean> {
  const project = await readProject();
  capture = project && !project.isForPanel && (await askCommand('beginCapture', { origin })) ? {} : undefined;
  return capture !== undefined;
}

async function follow(recording: Recording | undefined): Promise<void> {
  const ended = capture?.flowId;
  if (ended && ended !== recording?.flowId) await end(ended);
  if (recording && !capture) await begin(recording.baseUrl);
  if (recording && capture) capture.flowId = recording.flowId;
}

async function end(flowId: string): Promise<void> {
  capture = undefined;
  const flow = await loadFlow(flowId);
  const data = await askCommand('endCapture', { steps: flow?.steps ?? [], earlier: flow?.data });
  if (flow && data) await setFlowData(flowId, data);
}
