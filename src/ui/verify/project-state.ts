import { create } from 'zustand';
import { type LinkedProject, watchProject } from '../../extension/link/messages';

/** The project that `plume open` runs for this browser, if it does. */
export const useProject = create<{ project?: LinkedProject }>(() => ({}));

export function followProject(signal: AbortSignal): void {
  watchProject((project) => useProject.setState({ project: project?.isForPanel ? undefined : project }), signal);
}
