import { Check, Copy } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { PlannedFile, SavePlan } from '../../project';
import { IconButton } from '../shared/button';
import { FilePath } from '../shared/file-path';
import { Notice } from '../shared/notice';
import { attempt } from '../state/toast';

const MAX_DIFF_LINES = 1000;
/** A unified diff starts with the two files' names. */
const DIFF_HEADER = /^--- .*\n\+\+\+ .*\n/;

const STATES: Record<PlannedFile['state'], [tone: string, label: string]> = {
  new: ['success', 'New'],
  same: ['', 'Unchanged'],
  update: ['accent', 'Update'],
  other: ['warning', 'Another flow'],
  edited: ['warning', 'Edited'],
};

export function PlannedFiles({ files }: { files: Omit<PlannedFile, 'content'>[] }): ReactElement {
  return (
    <ul className="planned-files stack" aria-label="Files">
      {files.map(({ path, state, diff }) => (
        <li key={path} className="stack">
          <div className="project-line">
            <FilePath className="spacer" path={path} />
            <span className={`badge ${STATES[state][0]}`}>{STATES[state][1]}</span>
          </div>
          {diff && <Diff path={path} diff={diff} />}
        </li>
      ))}
    </ul>
  );
}

function Diff({ path, diff }: { path: string; diff: string }): ReactElement {
  const lines = diff.replace(DIFF_HEADER, '').trimEnd().split('\n');
  return (
    <pre className="diff" tabIndex={0} role="region" aria-label={`Changes to ${path}`}>
      <code>
        {lines.slice(0, MAX_DIFF_LINES).map((line, index) => (
          <span key={index} data-sign={line[0]}>
            {line}
          </span>
        ))}
        {lines.length > MAX_DIFF_LINES && <span>… and {lines.length - MAX_DIFF_LINES} more</span>}
      </code>
    </pre>
  );
}

/** What the project still lacks, and the command that runs the test. */
export function NextSteps({
  plan: { install, warnings, command, lacks },
}: {
  plan: Pick<SavePlan, 'install' | 'warnings' | 'command' | 'lacks'>;
}): ReactElement {
  return (
    <>
      {warnings.map((text) => (
        <Notice key={text} tone="warning">
          {text}
        </Notice>
      ))}
      {install.length > 0 && <Notice tone="warning">The project does not have {lacks} yet.</Notice>}
      {install.map(({ file, lines }) => (
        <Snippet key={file} title={`Add to ${file}`} text={lines.join('\n')} />
      ))}
      <Snippet title="Run it with" text={command} />
    </>
  );
}

function Snippet({ title, text }: { title: string; text: string }): ReactElement {
  const [isCopied, setCopied] = useState(false);
  const copy = (): Promise<void> => navigator.clipboard.writeText(text).then(() => setCopied(true));
  return (
    <div>
      <h3>{title}</h3>
      <div className="snippet">
        <pre>{text}</pre>
        <IconButton
          icon={isCopied ? Check : Copy}
          label={isCopied ? 'Copied' : 'Copy'}
          onClick={() => attempt(copy)}
          onBlur={() => setCopied(false)}
        />
      </div>
    </div>
  );
}
