import type { FlowData } from '../../flow/data/data';
import type { Flow } from '../../flow/flow';
import type { Step } from '../../flow/step';
import type { ExportOptions } from '../../export';
import type { PlannedFile, SavePlan } from '../../project';
import type { FlowReport } from '../../verify/report';
import { channel } from '../messaging';
import { sessionArea } from '../storage/areas';

export const PROJECT_KEY = 'project';

/** The project whose app the `plume` command runs for this browser. */
export interface LinkedProject {
  name: string;
  origin: string;
  /** What its tests are written for. */
  options: ExportOptions;
  hasDatabase: boolean;
  /** What Plume leaves out. */
  notes: string[];
  /** The command itself keeps the recording's data and writes the flow, so only the DevTools panel uses the link. */
  isForPanel?: boolean;
  /** What the command is busy with. */
  progress?: string;
}

export interface VerifyRequest {
  target?: string;
  name?: string;
}

/** A test that has been run, and is ready to be saved. */
export interface VerifiedTest extends Pick<SavePlan, 'command' | 'install' | 'warnings' | 'lacks'> {
  passed: boolean;
  reports: FlowReport[];
  code: string;
  files: Omit<PlannedFile, 'content'>[];
}

/** What the worker asks of the command. */
export interface CommandCalls {
  /** Says whether the command watches the app on that origin. */
  beginCapture(request: { origin: string }): boolean;
  endCapture(request: { steps: Step[]; earlier?: FlowData }): FlowData | undefined;
  verify(request: VerifyRequest & { flows: Flow[] }): VerifiedTest;
  cancel(request: null): void;
  /** Writes the test that was verified last. */
  save(request: { withFlow: boolean }): void;
  /** Starts the app anew, on a new copy of the dev database. */
  reset(request: null): void;
  /** Gives the origin of an app that holds the flow's own rows. */
  startReplay(request: { flow: Flow; secrets: Record<string, string> }): string;
  emailedLink(request: { prefix: string }): string | undefined;
  trace(request: unknown): unknown;
}

/** From the extension's own pages to the command, through the worker. A content script is not heard. */
export const toProject = channel<
  Pick<CommandCalls, 'cancel' | 'save' | 'reset' | 'trace'> & {
    verify(request: VerifyRequest & { flowIds: string[] }): VerifiedTest;
  }
>('project');

/** From the command to the extension's pages. */
export const fromProject = channel<{ trace(batch: unknown): void }>('from-project');

/** Calls back with the project now, and after each change. It is undefined when Plume did not start the app. */
export function watchProject(listener: (project: LinkedProject | undefined) => void, signal: AbortSignal): void {
  sessionArea.watch(PROJECT_KEY, listener, signal);
}
