import { Pause, Play, Square, StepForward, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted } from '../../common/units';
import { toRunner } from '../../extension/replay/messages';
import { sessionArea } from '../../extension/storage/areas';
import { KEYS, type Run } from '../../extension/storage/run-state';
import { Button, IconButton } from '../shared/button';
import { Notice } from '../shared/notice';
import { useBrowser } from '../state/browser-state';
import { attempt } from '../state/toast';
import { showFlow, useView } from '../state/view';
import { LoginDialog } from './login-dialog';
import { changeSettings, useReplay } from './replay-state';
import { SecretsDialog } from './secrets-dialog';
import './replay.css';

export const SPEEDS: [delay: string, label: string][] = [
  ['0', 'Fast'],
  ['400', 'Slow'],
  ['1500', 'Very slow'],
];

/** The state of the run and of the sandbox, on every screen. */
export function ReplayBar(): ReactElement {
  const run = useReplay((state) => state.run);
  const isOthers = useView(
    ({ screen }) =>
      screen.name === 'flow' && run?.status === 'ended' && !run.flows.some(({ flowId }) => flowId === screen.id),
  );
  const sandboxError = useReplay((state) => state.sandboxError);
  const isSandboxed = useReplay(({ sandbox }) => sandbox?.owner === 'recording');
  const isRecording = useBrowser(({ recording }) => recording !== undefined);
  return (
    <>
      {run && !isRecording && !isOthers && <RunBar run={run} />}
      {isRecording && isSandboxed && (
        <Notice>In a sandbox: Stop rolls the data back. So does the app&apos;s timeout, 15 s by default.</Notice>
      )}
      {sandboxError && (
        <Notice tone="warning" role="alert">
          {sandboxError}
          <Button onClick={() => attempt(() => sessionArea.write(KEYS.sandboxError, undefined))}>Dismiss</Button>
        </Notice>
      )}
      <LoginDialog />
      <SecretsDialog />
    </>
  );
}

function RunBar({ run }: { run: Run }): ReactElement {
  const { status, flows } = run;
  const delay = useReplay(({ settings }) => settings.delay);
  const focus = status === 'ended' ? flows.find(({ failure }) => failure) : flows[run.current];
  const isShown = useView(({ screen }) => screen.name === 'flow' && screen.id === focus?.flowId);
  const total = flows.reduce((sum, entry) => sum + entry.total, 0);
  const done = flows.reduce((sum, entry) => sum + (entry.outcome ? entry.total : entry.done), 0);
  const hasPassed = flows.every(({ outcome }) => outcome === 'passed');
  const tone = status !== 'ended' ? status : focus ? 'failed' : hasPassed ? 'passed' : 'stopped';
  const isPaused = status === 'paused';

  return (
    <section className="toolbar replay-bar" data-tone={tone} aria-label="Replay">
      {/* A screen reader hears the pauses and the end, not each step. */}
      <p className="clip" role="status" aria-busy={status === 'running'}>
        {summaryOf(run)}
      </p>
      {focus && !isShown && (
        <Button variant="plain" onClick={() => showFlow(focus.flowId)}>
          Show
        </Button>
      )}
      {status !== 'ended' && (
        <>
          <select
            aria-label="Speed"
            value={delay}
            onChange={({ target }) => changeSettings({ delay: Number(target.value) })}
          >
            {SPEEDS.map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
          <IconButton
            icon={isPaused ? Play : Pause}
            label={isPaused ? 'Resume the replay' : 'Pause the replay'}
            onClick={() => attempt(() => (isPaused ? toRunner.send('resume', {}) : toRunner.send('pause', null)))}
          />
          <IconButton
            icon={StepForward}
            label="Play one step"
            aria-disabled={!isPaused}
            onClick={() => attempt(() => toRunner.send('resume', { stepwise: true }))}
          />
          <progress aria-label="Steps played" value={done} max={Math.max(total, 1)} />
        </>
      )}
      <IconButton
        icon={status === 'ended' ? X : Square}
        label={status === 'ended' ? 'Clear the result' : 'Stop the replay'}
        onClick={() => attempt(() => toRunner.send('stop', null))}
      />
    </section>
  );
}

function summaryOf({ status, flows, current }: Run): string {
  const { done = 0, total = 0, outcome, startedAt = 0, endedAt = 0 } = flows[current] ?? {};
  const place = flows.length > 1 ? `flow ${current + 1} of ${flows.length}` : `${done} of ${counted(total, 'step')}`;
  if (status !== 'ended') return `${status === 'paused' ? 'Paused' : 'Replaying'}: ${place}`;
  if (flows.length === 1 && outcome === 'passed')
    return `Passed: ${counted(total, 'step')} in ${((endedAt - startedAt) / 1000).toFixed(1)} s`;
  if (flows.length === 1) return `${outcome === 'failed' ? 'Failed' : 'Stopped'} after ${place}`;
  const count = (wanted: string): number => flows.filter((entry) => entry.outcome === wanted).length;
  const rest = flows.length - count('passed') - count('failed');
  return `${count('passed')} passed, ${count('failed')} failed${rest > 0 ? `, ${rest} not run` : ''}`;
}
