import type { ReactElement } from 'react';
import type { StackFrame } from '../../../wire/trace/events';
import { usePanel } from '../store';
import { editFile } from './project';

interface FileLinkProps extends Pick<StackFrame, 'file' | 'line'> {
  /** Shows the file's name without its folders. */
  isShort?: boolean;
}

/** A place in the project. It opens in the user's editor if `plume` started the app. */
export function FileLink({ file, line, isShort = false }: FileLinkProps): ReactElement {
  const canOpen = usePanel((state) => state.hasProject);
  const place = file ? [file, line].filter(Boolean).join(':') : `line ${line}`;
  const text = isShort ? place.split('/').at(-1) : place;
  if (!canOpen || !file) {
    return (
      <span className="source" title={place}>
        {text}
      </span>
    );
  }
  return (
    <button
      type="button"
      className="source"
      title={`Open ${place} in your editor`}
      onClick={() => void editFile(file, line || 1)}
    >
      {text}
    </button>
  );
}
