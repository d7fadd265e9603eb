import { createReadStream } from 'node:fs';
import { access, constants, mkdir, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { decodeText } from '../common/decode-text';
import { checkSize } from '../common/file-faults';
import { messageOf, UserError } from '../common/user-error';
import type { Flow } from '../flow/flow';
import { parseFlow } from '../flow/flow-file';
import { MAX_FLOW_BYTES } from '../flow/limits';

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
    return parse(decodeText(await readUpTo(file, maxBytes)));
  } catch (error) {
    throw fileError(file, error);
  }
}

/** A pipe or a device has no size to ask for, so the bytes are counted as they come. */
async function readUpTo(file: string, maxBytes: number): Promise<Buffer> {
  checkSize((await stat(file)).size, maxBytes);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    checkSize((size += chunk.length), maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function readFlow(file: string): Promise<Flow> {
  return readParsed(file, MAX_FLOW_BYTES, parseFlow);
}

/** Writes beside the file and renames, so that a failure leaves the old content whole. A link stays a link. */
export async function writeWhole(file: string, content: string | Uint8Array): Promise<void> {
  const real = await realpath(file).catch(() => file);
  const temporary = `${real}.${process.pid}.tmp`;
  try {
    const existing = await stat(file).catch(() => undefined);
    if (existing && !existing.isFile()) return await writeFile(file, content);
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(temporary, content, { mode: existing?.mode });
    await rename(temporary, real);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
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
