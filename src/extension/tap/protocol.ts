import { type Command, COMMAND_EVENT } from '../../wire/frames/tap-protocol';

export * from '../../wire/frames/tap-protocol';

/** Whether a tap took the command. */
export function sendCommand(command: Command): boolean {
  return !document.dispatchEvent(new CustomEvent(COMMAND_EVENT, { detail: JSON.stringify(command), cancelable: true }));
}
