import { checksum } from '../../common/checksum';
import type { ExportTarget } from '../target';

// A saved test carries its own checksum and those of its flow files. So any checkout can tell whether someone has
// edited one of them since, with no record kept elsewhere.

const STAMP = /^.*Written by Plume, checksum((?: [0-9a-f]{8})+).*\n/m;

export function stamp(code: string, language: ExportTarget['language'], flowFiles: string[]): string {
  const text = `Written by Plume, checksum ${[code, ...flowFiles].map(checksum).join(' ')}`;
  if (language === 'json') return code.replace('{\n', `{\n  "generator": "${text}",\n`);
  return `${language === 'elixir' ? '#' : '//'} ${text}\n${code}`;
}

/** Whether `text`, a saved test or one of its flow files, is as Plume wrote it along with the test `stamped`. */
export function isUntouched(text: string, stamped: string): boolean {
  const checksums = STAMP.exec(stamped)?.[1] ?? '';
  return checksums.includes(checksum(text === stamped ? text.replace(STAMP, '') : text));
}
