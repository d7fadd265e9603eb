import { Fragment, type ReactElement } from 'react';

/** A path that breaks after its slashes where it can. */
export function FilePath({ path, className }: { path: string; className?: string }): ReactElement {
  return (
    <code className={className}>
      {path.split(/(?<=\/)/).map((part, index) => (
        <Fragment key={index}>
          {part}
          <wbr />
        </Fragment>
      ))}
    </code>
  );
}
