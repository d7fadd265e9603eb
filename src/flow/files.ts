// The files that upload steps name.

import { fromBase64, toBase64 } from '../common/base64';
import type { FlowFile } from './flow';

export async function flowFileOf(file: File): Promise<FlowFile> {
  return { type: file.type, base64: toBase64(new Uint8Array(await file.arrayBuffer())) };
}

/** A file's own name as one part of a path under `test/fixtures/`. */
export function safeFileName(name: string): string {
  return name.replace(/[\\/:\0]|^\.{1,2}$/g, '_') || 'file';
}

export function fileBytes({ base64 }: FlowFile): Uint8Array<ArrayBuffer> {
  return fromBase64(base64) ?? new Uint8Array();
}

/** The name that the server gets. Files of one name stand in folders of their own. */
export function baseName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}
