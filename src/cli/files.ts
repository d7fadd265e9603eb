import { access, constants, mkdir, readFile, rename, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { decodeText } from '../flow/decode-text';
import type { Flow } from '../flow/flow';
import { parseFlow } from '../flow/flow-file';
import { MAX_FLOW_BYTES } from '../flow/limits';
import { messageOf, UserError } from '../flow/user-error';

const CAUSES: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'It is a folder, not a file.',
  ENOTDIR: 'Part of the path is a file, not a folder.',
  EEXIST: 'Part of the path is a file, not a folder.',
  EACCES: 'Permission denied.',
  ENOSPC: 'The disk is full.',
};

/** Reads a text file and parses it. Any error starts with the file's name. */
export async function readParsed<Result>(
  file: string,
  maxBytes: number,
  parse: (text: string) => Result,
): Promise<Result> {
  try {
    const { size } = await stat(file);
    if (size > maxBytes) throw new UserError(`The file is larger than the limit of ${maxBytes / 2 ** 20} MB.`);
    return parse(decodeText(await readFile(file)));
  } catch (error) {
    throw fileError(file, error);
  }
}

export function readFlow(file: string): Promise<Flow> {
  return readParsed(file, MAX_FLOW_BYTES, parseFlow);
}

/** Writes beside the file and renames, so that a failure leaves the old content whole. */
export async function writeWhole(file: string, content: string | Uint8Array): Promise<void> {
  const draft = `${file}.${process.pid}.tmp`;
  try {
    const existing = await stat(file).catch(() => undefined);
    if (existing && !existing.isFile()) return await writeFile(file, content);
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(draft, content);
    await rename(draft, file);
  } catch (error) {
    throw fileError(file, error);
  }
}

/** Says before the work, not after it, that its result could not be written. */
export async function requireWritable(file: string): Promise<void> {
  try {
    if ((await stat(file).catch(() => undefined))?.isDirectory()) throw new UserError(CAUSES.EISDIR);
    await mkdir(path.dirname(file), { recursive: true });
    await access(path.dirname(file), constants.W_OK);
  } catch (error) {
    throw fileError(file, error);
  }
}

function fileError(file: string, error: unknown): UserError {
  return new UserError(`${file}: ${CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)}`);
}
