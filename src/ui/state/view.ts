import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { sessionArea } from '../../extension/storage/areas';
import { readRecording } from '../../extension/storage/recording-state';
import { dismissToast } from './toast';

const OPENED = 'editorOpened';

export type Screen =
  | { name: 'library' }
  | { name: 'flow'; id: string }
  | { name: 'module'; ids: string[] }
  | { name: 'settings'; from: Screen };

export type FlowTab = 'steps' | 'code' | 'setup';

export interface View {
  screen: Screen;
  tab: FlowTab;
  /** The step that the keyboard is on, and the one whose form is open. */
  activeStep?: string;
  openStep?: string;
  /** The actions whose assertions the user has folded away or unfolded. */
  folded?: Record<string, boolean>;
  /** The target chosen since the default was last set. */
  target?: string;
  projectDialog?: 'save' | 'open';
}

/** It is kept in `localStorage`, because the popup closes at each click on the page and should reopen as it was. */
export const useView = create<View>()(
  persist((): View => ({ screen: { name: 'library' }, tab: 'steps' }), {
    name: 'view',
    version: 1,
    partialize: ({ projectDialog, ...kept }) => kept,
  }),
);

/** After a restart of the browser the editor opens on the library, not on the flow of another day. */
export async function forgetOldScreen(): Promise<void> {
  if (await sessionArea.read(OPENED)) return;
  await sessionArea.write(OPENED, true);
  if (!(await readRecording())) show({ name: 'library' });
}

export function show(screen: Screen): void {
  useView.setState({ screen, projectDialog: undefined });
}

export function showFlow(id: string): void {
  dismissToast();
  useView.setState({
    screen: { name: 'flow', id },
    tab: 'steps',
    activeStep: undefined,
    openStep: undefined,
    folded: undefined,
    projectDialog: undefined,
  });
}

/** The keyboard goes to the action, since an assertion that has it would stay in view. */
export function setFolded(id: string, isFolded: boolean): void {
  useView.setState(({ folded, openStep }) => ({
    folded: { ...folded, [id]: isFolded },
    activeStep: id,
    openStep: isFolded && openStep !== id ? undefined : openStep,
  }));
}

export function showStep(id: string): void {
  useView.setState({ tab: 'steps', activeStep: id, openStep: id });
}
