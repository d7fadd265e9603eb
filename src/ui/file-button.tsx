import type { ComponentProps, ReactElement } from 'react';
import { Button } from './shared/button';
import { handOver, IS_POPUP } from './state/hand-over';
import { attempt } from './state/toast';

export interface FileRequest {
  accept?: string;
  onFiles(files: File[]): Promise<unknown>;
}

/** A file dialog can close the popup before it answers, so the popup hands over to the side panel. */
export function chooseFiles({ accept = '', onFiles }: FileRequest): void {
  if (IS_POPUP) return handOver({ hint: 'A file dialog would close the popup. Choose the file from here.' });
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple: true });
  input.addEventListener('change', () => attempt(() => onFiles([...(input.files ?? [])])), { once: true });
  input.click();
}

export function FileButton({ accept, onFiles, ...button }: FileRequest & ComponentProps<typeof Button>): ReactElement {
  return <Button {...button} onClick={() => chooseFiles({ accept, onFiles })} />;
}
