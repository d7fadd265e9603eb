// What `plume-recorder` exports. Later releases must keep each of these names working: see docs/command-line.md.
import { TARGETS as ALL_TARGETS } from './export';

export { type Flow, FLOW_VERSION, flowSchema } from './flow/flow';
export { parseFlow, serializeFlow } from './flow/flow-file';
export type { Step } from './flow/step';
export { UserError } from './common/user-error';

export { type Export, exportFlows, type ExportOptions } from './export';

export interface TargetInfo {
  id: string;
  label: string;
  language: string;
}

/** The export targets, lightest first. */
export const TARGETS: readonly TargetInfo[] = ALL_TARGETS.map(({ id, label, language }) => ({ id, label, language }));

export type { SocketEvent } from './wire/frames/events';
export { type Decoded, decodeFrame, type Direction, type Message } from './wire/frames/frame';
export { readHar } from './wire/capture/har-read';
export { WireError } from './wire/limits';
export { Views } from './wire/views/views';
