import { decodeText } from '../common/decode-text';
import { messageOf, UserError } from '../common/user-error';

const MAX_DEPTH = 8;

/** A project's folder. Paths start at its root, use `/`, and never hold `..`. */
export interface ProjectFiles {
  /** Undefined when there is no such file. One larger than `maxBytes` is an error. */
  read(path: string, maxBytes: number): Promise<Uint8Array | undefined>;
  /** Empty when there is no such folder. */
  list(path: string): Promise<{ name: string; isFolder: boolean }[]>;
  /** Makes the folders on the way. */
  write(path: string, content: Uint8Array): Promise<void>;
}

export function joinPath(...parts: string[]): string {
  return parts.filter(Boolean).join('/');
}

/** Reads a text file, if it is there, and parses it. Any error starts with the file's path. */
export async function readText<Result>(
  files: ProjectFiles,
  path: string,
  maxBytes: number,
  parse: (text: string) => Result,
): Promise<Result | undefined> {
  try {
    const bytes = await files.read(path, maxBytes);
    return bytes && parse(decodeText(bytes).replace(/\r\n?/g, '\n'));
  } catch (error) {
    throw new UserError(`${path}: ${messageOf(error)}`);
  }
}

/** The paths under `folder` that match, in order. */
export async function findFiles(files: ProjectFiles, folder: string, name: RegExp, depth = 0): Promise<string[]> {
  const entries = depth > MAX_DEPTH ? [] : await files.list(folder);
  const found = entries.map(async (entry) => {
    const path = joinPath(folder, entry.name);
    if (!entry.isFolder) return name.test(entry.name) ? [path] : [];
    return entry.name === 'node_modules' ? [] : findFiles(files, path, name, depth + 1);
  });
  return (await Promise.all(found)).flat().sort();
}
