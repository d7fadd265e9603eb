import { Database, LoaderCircle, RotateCcw } from 'lucide-react';
import type { ReactElement } from 'react';
import { toProject } from '../../extension/link/messages';
import { Button } from '../shared/button';
import { useBrowser } from '../state/browser-state';
import { attempt, showToast } from '../state/toast';
import { useProject } from './project-state';
import './verify.css';

/** Says that the app runs on a copy of its database, and what the command is busy with. */
export function ProjectBar(): ReactElement | null {
  const project = useProject((state) => state.project);
  const isRecording = useBrowser((state) => state.recording !== undefined);
  if (!project) return null;
  const { name, hasDatabase, notes, progress } = project;
  const reset = async (): Promise<void> => {
    await toProject.send('reset', null);
    showToast({ text: 'The app has a new copy of your dev database.' });
  };
  return (
    <section className="project-bar" aria-label="Project">
      <div className="project-line">
        {progress ? <LoaderCircle className="spinning" size={14} aria-hidden /> : <Database size={14} aria-hidden />}
        <span className="clip spacer" role="status">
          {progress ? `${progress}…` : hasDatabase ? `${name}, on a copy of its data` : name}
        </span>
        {hasDatabase && (
          <Button
            variant="plain"
            icon={RotateCcw}
            title="Start the app again on a new copy of the dev database"
            disabled={isRecording || progress !== undefined}
            onClick={() => attempt(reset)}
          >
            Reset
          </Button>
        )}
      </div>
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </section>
  );
}
