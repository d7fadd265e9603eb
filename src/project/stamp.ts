// A saved test carries its own checksum, those of its flow files, and a mark of its recording. So any checkout can
// tell whether someone has edited one of them since, with no record kept elsewhere.

import { checksum } from '../common/checksum';
import type { Flow } from '../flow/flow';
import type { ExportTarget } from '../export/target';

const STAMP = /^.*Written by Plume, checksum((?: [0-9a-f]{8})+)(?:, recording ([0-9a-f]{8}))?.*\n/m;

export interface Stamp {
  flows: Flow[];
  /** The texts of the flow files that are saved with the test. */
  flowFiles: string[];
  /** The test that it replaces. A flow file that was saved with that one is still Plume's own. */
  earlier?: string;
}

export function stamp(
  code: string,
  language: ExportTarget['language'],
  { flows, flowFiles, earlier = '' }: Stamp,
): string {
  const kept = flowFiles.length > 0 ? flowFiles.map(checksum) : checksumsIn(earlier).slice(1);
  const first = flows[0]?.steps[0];
  const text = `Written by Plume, checksum ${[checksum(code), ...kept].join(' ')}${first ? `, recording ${checksum(first.id)}` : ''}`;
  if (language === 'json') return code.replace('{\n', `{\n  "generator": "${text}",\n`);
  return `${language === 'elixir' ? '#' : '//'} ${text}\n${code}`;
}

/** Whether `text`, a saved test or one of its flow files, is as Plume wrote it along with the test `stamped`. */
export function isUntouched(text: string, stamped: string): boolean {
  return checksumsIn(stamped).includes(checksum(text === stamped ? text.replace(STAMP, '') : text));
}

/** A step keeps its random id through every edit, so a flow without the marked one only shares the name. */
export function isOfAnotherRecording(stamped: string, flows: Flow[]): boolean {
  const mark = STAMP.exec(stamped)?.[2];
  return mark !== undefined && !flows.some(({ steps }) => steps.some(({ id }) => checksum(id) === mark));
}

function checksumsIn(stamped: string): string[] {
  return STAMP.exec(stamped)?.[1]?.trim().split(' ') ?? [];
}
