import { liveQuery } from 'dexie';
import { create } from 'zustand';
import type { ExportOptions } from '../../export';
import { directoryFiles, type Project, type ProjectFiles, readProject, targetIn } from '../../project';
import { readValue, writeValue } from '../../store/values';
import { handOver, IS_POPUP } from '../state/hand-over';
import { showError } from '../state/toast';
import { useView, type View } from '../state/view';

const KEY = 'project';
const ACCESS = { mode: 'readwrite' } as const;

/** The parts of the File System Access API that TypeScript's DOM library lacks. */
interface FolderHandle extends FileSystemDirectoryHandle {
  queryPermission(access: typeof ACCESS): Promise<PermissionState>;
  requestPermission(access: typeof ACCESS): Promise<PermissionState>;
}
declare function showDirectoryPicker(options: typeof ACCESS & { id: string }): Promise<FolderHandle>;

/** The folder, and what was last read from it. With that the preview matches the project without asking for access. */
interface Folder {
  handle: FolderHandle;
  options: ExportOptions;
  /** The umbrella's web app that the user chose. */
  app?: string;
}

export interface OpenProject {
  name: string;
  files: ProjectFiles;
  project: Project;
}

export const useFolder = create<{ folder?: Folder }>(() => ({}));

export function watchFolder(signal: AbortSignal): void {
  const subscription = liveQuery(() => readValue<Folder>(KEY)).subscribe(
    (folder) => useFolder.setState({ folder }),
    showError,
  );
  signal.addEventListener('abort', () => subscription.unsubscribe());
}

/** Brave, for one, turns the folder picker off. */
export function canPickFolder(): boolean {
  return typeof showDirectoryPicker === 'function';
}

/** The folder picker and the access prompt both close the popup, so it hands over. */
export function showProjectDialog(projectDialog: View['projectDialog']): void {
  if (IS_POPUP && canPickFolder()) handOver({ view: { projectDialog } });
  else useView.setState({ projectDialog });
}

/** Gives nothing if the user cancels. A folder that is not a Phoenix project is refused, and the old one stays. */
export async function pickFolder(): Promise<OpenProject | undefined> {
  try {
    return await read(await showDirectoryPicker({ ...ACCESS, id: KEY }));
  } catch (error) {
    if (error instanceof DOMException && error.name === 'AbortError') return undefined;
    throw error;
  }
}

/** Gives nothing without a folder or without access to it. Chrome can `ask` for access only just after a click. */
export async function openFolder({ ask = false, app = '' } = {}): Promise<OpenProject | undefined> {
  const folder = await readValue<Folder>(KEY);
  const access = await (ask ? folder?.handle.requestPermission(ACCESS) : folder?.handle.queryPermission(ACCESS));
  return folder && access === 'granted' ? read(folder.handle, app || folder.app) : undefined;
}

export function forgetFolder(): Promise<void> {
  return writeValue(KEY, undefined);
}

async function read(handle: FolderHandle, app?: string): Promise<OpenProject> {
  const files = directoryFiles(handle);
  const project = await readProject(files, app);
  await writeValue(KEY, {
    handle,
    app,
    options: { ...project.options, target: defaultTarget(project) },
  } satisfies Folder);
  return { name: handle.name, files, project };
}

/** A project whose PhoenixTest no target suits can still use another library. */
function defaultTarget(project: Project): string | undefined {
  try {
    return targetIn(project).id;
  } catch {
    return undefined;
  }
}
