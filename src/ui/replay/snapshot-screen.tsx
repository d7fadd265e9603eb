import { useLiveQuery } from 'dexie-react-hooks';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactElement, useCallback, useEffect, useMemo, useState } from 'react';
import { messageOf } from '../../common/user-error';
import { viewerUrl } from '../../extension/snapshots/viewer';
import { readRecordSettings } from '../../extension/storage/record-settings';
import type { Edit } from '../../flow/edit';
import { stepSentence } from '../../flow/sentence';
import { DEFAULT_RECORD_SETTINGS } from '../../flow/settings';
import type { Step } from '../../flow/step';
import { targetOf } from '../../flow/step-kinds';
import type { Snapshot, SnapshotKey, SnapshotKind } from '../../replay/snapshot/snapshot';
import { editFlow, loadFlow } from '../../store/flows';
import { loadSnapshot, snapshotKinds } from '../../store/snapshots';
import { Button, IconButton } from '../shared/button';
import { Notice } from '../shared/notice';
import { assertionChoices, type Choice, showsBefore, targetChoice, viewOf } from './snapshot-edits';
import { SnapshotFrame } from './snapshot-frame';

const KIND_LABELS: Record<SnapshotKind, string> = { recorded: 'Recorded', replayed: 'Replayed' };

export function SnapshotScreen({ start }: { start: SnapshotKey }): ReactElement | null {
  const [key, setKey] = useState(start);
  const { flowId, stepId } = key;
  const flow = useLiveQuery(async () => (await loadFlow(flowId)) ?? null, [flowId]);
  const found = useLiveQuery(async () => {
    const kinds = await snapshotKinds(flowId, stepId);
    const kind = kinds.includes(key.kind) ? key.kind : kinds[0];
    return { stepId, kinds, kind, snapshot: kind && (await loadSnapshot({ ...key, kind })) };
  }, [key]);
  useEffect(() => history.replaceState(null, '', viewerUrl(key)), [key]);
  if (flow === undefined || !found) return null;

  const steps = flow?.steps ?? [];
  const index = steps.findIndex(({ id }) => id === found.stepId);
  const step = steps[index];
  const goButton = (by: -1 | 1): ReactElement => (
    <IconButton
      icon={by < 0 ? ChevronLeft : ChevronRight}
      label={by < 0 ? 'Previous step' : 'Next step'}
      aria-disabled={!steps[index + by]}
      onClick={() => setKey({ ...key, stepId: steps[index + by]?.id ?? stepId })}
    />
  );
  return (
    <>
      <header className="toolbar">
        <img src="/icons/plume.svg" alt="" width={20} height={20} />
        {goButton(-1)}
        {goButton(1)}
        <h1>{step ? `${index + 1}. ${stepSentence(step)}` : 'This step has been deleted'}</h1>
        <code className="muted">{found.snapshot?.path}</code>
        {found.kinds.map((kind) => (
          <Button
            key={kind}
            variant="plain"
            aria-pressed={kind === found.kind}
            onClick={() => setKey({ ...key, kind })}
          >
            {KIND_LABELS[kind]}
          </Button>
        ))}
      </header>
      {step && found.snapshot ? (
        <Workbench
          key={`${step.id} ${found.kind}`}
          flowId={flowId}
          steps={steps}
          step={step}
          snapshot={found.snapshot}
          isBefore={showsBefore(found.snapshot, step, found.kind)}
        />
      ) : (
        <main className="missing muted">
          There is no snapshot of this step. A replay takes one at each step that it reaches.
        </main>
      )}
    </>
  );
}

interface WorkbenchProps {
  flowId: string;
  steps: Step[];
  step: Step;
  snapshot: Snapshot;
  isBefore: boolean;
}

function Workbench({ flowId, steps, step, snapshot, isBefore }: WorkbenchProps): ReactElement {
  const [picked, setPicked] = useState<{ element: Element; top: Document }>();
  const [result, setResult] = useState<{ text: string; undo?: Edit[]; isError?: boolean }>();
  const [settings, setSettings] = useState(DEFAULT_RECORD_SETTINGS);
  useEffect(() => void readRecordSettings().then(setSettings), []);
  const onPick = useCallback((element: Element, top: Document) => setPicked({ element, top }), []);
  const choices = useMemo(() => {
    if (!picked) return undefined;
    const picking = { element: picked.element, view: viewOf(picked.top, snapshot), isBefore, steps, step, settings };
    return { target: targetChoice(picking), assertions: assertionChoices(picking) };
  }, [picked, snapshot, isBefore, steps, step, settings]);

  const apply = (edits: Edit[], text: string, canUndo = true): void => {
    setPicked(undefined);
    editFlow(flowId, edits, { revive: true }).then(
      (undo) => setResult({ text, undo: canUndo ? undo : undefined }),
      (error: unknown) => setResult({ text: messageOf(error), isError: true }),
    );
  };
  const parent = picked?.element.parentElement;
  const where = isBefore ? 'before' : 'after';

  return (
    <main>
      <SnapshotFrame snapshot={snapshot} picked={picked?.element} onPick={onPick} />
      <aside aria-label="Edit the flow">
        {result && (
          <Notice tone={result.isError ? 'error' : 'success'} role="status">
            {result.text}
            {result.undo && <Button onClick={() => apply(result.undo ?? [], 'Undone.', false)}>Undo</Button>}
          </Notice>
        )}
        {!choices && <Guidance step={step} where={where} hasFailed={snapshot.hasFailed} />}
        {choices && <Choices {...choices} where={where} onChoose={apply} />}
        {picked && parent && parent.localName !== 'html' && (
          <Button onClick={() => onPick(parent, picked.top)}>Pick the &lt;{parent.localName}&gt; around it</Button>
        )}
      </aside>
    </main>
  );
}

function Guidance({ step, where, hasFailed }: { step: Step; where: string; hasFailed?: boolean }): ReactElement {
  return (
    <>
      {hasFailed && (
        <Notice tone="error">
          The step failed on this page. An outline marks the nearest match, if there was one.
        </Notice>
      )}
      <p className="muted">
        This is the page {where} the step. Click an element to assert on it
        {targetOf(step) && ", or to make it the step's element"}. No script runs here, and the app need not be open.
      </p>
    </>
  );
}

interface ChoicesProps {
  target: Choice | undefined;
  assertions: Choice[];
  where: string;
  onChoose(edits: Edit[], done: string): void;
}

function Choices({ target, assertions, where, onChoose }: ChoicesProps): ReactElement {
  const button = ({ label, note, edits }: Choice, done: string): ReactElement => (
    <button key={label} type="button" className="choice" onClick={() => onChoose(edits, done)}>
      {label}
      {note && <small className="muted">{note}</small>}
    </button>
  );
  return (
    <>
      {target && <h2>Change the step</h2>}
      {target && button(target, 'The step now uses that element.')}
      <h2>Add an assertion {where} the step</h2>
      {assertions.map((choice) => button(choice, `Added ${where} the step: ${choice.label}`))}
    </>
  );
}
