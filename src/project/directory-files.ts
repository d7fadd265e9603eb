import { checkSize } from '../common/file-faults';
import type { ProjectFiles } from './files';

/** A folder that the user picked with `showDirectoryPicker`. */
export function directoryFiles(root: FileSystemDirectoryHandle): ProjectFiles {
  const folderAt = async (names: string[], create = false): Promise<FileSystemDirectoryHandle> => {
    let folder = root;
    for (const name of names.filter(Boolean)) folder = await folder.getDirectoryHandle(name, { create });
    return folder;
  };
  const fileAt = async (path: string, create = false): Promise<FileSystemFileHandle> => {
    const names = path.split('/');
    const folder = await folderAt(names.slice(0, -1), create);
    return folder.getFileHandle(names.at(-1) ?? '', { create });
  };
  return {
    async read(path, maxBytes) {
      const file = await (await fileAt(path).catch(unlessMissing))?.getFile();
      if (!file) return undefined;
      checkSize(file.size, maxBytes);
      return new Uint8Array(await file.arrayBuffer());
    },
    async list(path) {
      const folder = await folderAt(path.split('/')).catch(unlessMissing);
      const entries = [];
      for await (const { name, kind } of folder?.values() ?? []) entries.push({ name, isFolder: kind === 'directory' });
      return entries;
    },
    async write(path, content) {
      const stream = await (await fileAt(path, true)).createWritable();
      await stream.write(new Uint8Array(content));
      await stream.close();
    },
  };
}

function unlessMissing(error: unknown): undefined {
  if (error instanceof DOMException && ['NotFoundError', 'TypeMismatchError'].includes(error.name)) return undefined;
  throw error;
}
