import { checkSize, lineAt } from './file-faults';
import { UserError } from './user-error';

/** Reads text as editors and shells save it: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lineAt(lenient, lenient.indexOf('\uFFFD'));
    throw new UserError(`Line ${line} is not valid ${encoding.toUpperCase()} text. Save the file as UTF-8.`);
  }
}

/** The text of a file that the user picked or dropped. */
export async function textOfFile(file: Blob, maxBytes: number): Promise<string> {
  checkSize(file.size, maxBytes);
  return decodeText(new Uint8Array(await file.arrayBuffer()));
}

/** Every format that Plume reads starts with an ASCII character, so a zero byte there means UTF-16. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}
