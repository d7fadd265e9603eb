import { create } from 'zustand';
import { serial } from '../../common/async';
import { sessionArea } from '../../extension/storage/areas';
import type { Edit } from '../../flow/edit';
import { editFlow } from '../../store/flows';
import { refreshOpenFlow } from './open-flow';
import { announce, dismissToast } from './toast';

const KEY = 'undoHistory';
const MAX_ENTRIES = 200;
/** `storage.session` is small, and the recorder needs it more. */
const MAX_KEPT_CHARACTERS = 200_000;

interface History {
  flowId?: string;
  undo: Edit[][];
  redo: Edit[][];
}

/** The user's own edits of the flow that they last edited. Recorded steps are not in it, and undo spares them. */
export const useHistory = create<History>(() => ({ undo: [], redo: [] }));

const inTurn = serial();
void inTurn(async () => useHistory.setState((await sessionArea.read<History>(KEY)) ?? {}));

/** Edits run one after another, so each sees the one before. */
function enqueue<Result>(work: () => Promise<Result>): Promise<Result> {
  return inTurn(() => work().finally(refreshOpenFlow));
}

export function editsSettled(): Promise<unknown> {
  return inTurn(async () => undefined);
}

/** Makes one undoable change. Give a function for edits that depend on the stored flow. */
export function edit(flowId: string, edits: Edit[] | (() => Edit[] | Promise<Edit[]>)): Promise<void> {
  return enqueue(async () => {
    const inverse = await editFlow(flowId, Array.isArray(edits) ? edits : await edits());
    if (!inverse.length) return;
    // An "Undo" on offer would now undo something else.
    dismissToast();
    keep({ flowId, undo: [...historyOf(flowId).undo, inverse].slice(-MAX_ENTRIES), redo: [] });
  });
}

export function travel(flowId: string, way: 'undo' | 'redo'): Promise<void> {
  return enqueue(async () => {
    const history = historyOf(flowId);
    const edits = history[way].at(-1);
    if (!edits) return;
    const inverse = await editFlow(flowId, edits, { revive: true });
    const back = way === 'undo' ? 'redo' : 'undo';
    keep({ ...history, [way]: history[way].slice(0, -1), [back]: [...history[back], inverse] });
    dismissToast();
    announce(way === 'undo' ? 'Undone' : 'Redone');
  });
}

function historyOf(flowId: string): History {
  const history = useHistory.getState();
  return history.flowId === flowId ? history : { flowId, undo: [], redo: [] };
}

/** The copy in storage lets a reopened popup undo what was done before it closed. */
function keep(history: History): void {
  useHistory.setState(history);
  const fits = JSON.stringify(history).length <= MAX_KEPT_CHARACTERS;
  void sessionArea.write(KEY, fits ? history : undefined);
}
