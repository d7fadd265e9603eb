import {
  closestCenter,
  DndContext,
  type DragEndEvent,
  DragOverlay,
  PointerSensor,
  useSensor,
  useSensors,
} from '@dnd-kit/core';
import { type FocusEvent, type ReactElement, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Verdict } from '../../export';
import { type ListRow, listRows } from '../../flow/assertion-folds';
import type { Step } from '../../flow/step';
import { isAction } from '../../flow/step-kinds';
import { useBrowser } from '../state/browser-state';
import { attempt } from '../state/toast';
import { useView } from '../state/view';
import { highlight } from './highlight';
import { Sentence } from './sentence';
import { moveStep } from './step-actions';
import { onStepKey } from './step-keys';
import { StepRow } from './step-row';
import './steps.css';
import { useStepScroll } from './use-step-scroll';

const POINTER = { activationConstraint: { distance: 4 } };
const silent = (): undefined => undefined;
/** dnd-kit would read out step ids. The move itself is announced, as it is for the keyboard. */
const UNSPOKEN = {
  announcements: { onDragStart: silent, onDragOver: silent, onDragEnd: silent, onDragCancel: silent },
};

interface StepListProps {
  flowId: string;
  steps: Step[];
  verdicts?: Map<string, Verdict>;
}

export function StepList({ flowId, steps, verdicts }: StepListProps): ReactElement {
  const activeId = useView((view) => view.activeStep);
  const openId = useView((view) => view.openStep);
  const isRecording = useBrowser(({ recording }) => recording?.flowId === flowId);
  const follow = useBrowser(({ recording }) => isRecording && recording?.before === undefined);
  const folded = useView((view) => view.folded);
  const rows = useMemo(() => {
    const isPinned = ({ id }: Step): boolean =>
      id === activeId || id === openId || verdicts?.get(id)?.kind === 'refused';
    return listRows(steps, {
      folded: folded ?? {},
      isPinned,
      latest: follow ? steps.findLast(isAction)?.id : undefined,
    });
  }, [steps, folded, activeId, openId, verdicts, follow]);
  const shown = useMemo(() => rows.map(({ step }) => step), [rows]);
  const activeIndex = Math.min(
    Math.max(
      shown.findIndex(({ id }) => id === activeId),
      0,
    ),
    shown.length - 1,
  );
  const openIndex = shown.findIndex(({ id }) => id === openId);
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useStepScroll({ scroller, steps: shown, activeIndex, openIndex, follow });
  const [dragged, setDragged] = useState<Step>();
  const sensors = useSensors(useSensor(PointerSensor, POINTER));

  // The focus follows the active row, also when its own row was moved or deleted from under it.
  const hasFocus = useRef(false);
  useLayoutEffect(() => {
    const row = scroller.current?.querySelector('[data-active=true]');
    const isInList = hasFocus.current || scroller.current?.contains(document.activeElement);
    if (!isInList || !document.hasFocus() || row?.contains(document.activeElement)) return;
    row?.querySelector<HTMLElement>('.step-main')?.focus({ preventScroll: true });
  }, [activeIndex, activeId, steps]);
  const onBlur = ({ currentTarget, relatedTarget }: FocusEvent): void => {
    if (relatedTarget) hasFocus.current = currentTarget.contains(relatedTarget);
  };
  useEffect(() => () => highlight(null), []);

  const onDragStart = (id: unknown): void => {
    useView.setState({ activeStep: String(id), openStep: undefined });
    setDragged(steps.find((step) => step.id === id));
  };
  const onDragEnd = ({ active, over }: DragEndEvent): void => {
    setDragged(undefined);
    if (over) void attempt(() => moveStep(flowId, String(active.id), () => over.data.current?.index as number));
  };

  return (
    <DndContext
      sensors={sensors}
      accessibility={UNSPOKEN}
      collisionDetection={closestCenter}
      onDragStart={({ active }) => onDragStart(active.id)}
      onDragEnd={onDragEnd}
      onDragCancel={() => setDragged(undefined)}
    >
      <div ref={scroller} className="step-scroller" onFocus={() => (hasFocus.current = true)} onBlur={onBlur}>
        {steps.length === 0 && (
          <p className="empty">
            {isRecording ? 'Use the page. Each step appears here.' : 'No steps yet. Record some, or add one.'}
          </p>
        )}
        <ol
          className="step-list"
          aria-label="Steps"
          data-digits={String(steps.length).length}
          style={{ height: virtualizer.getTotalSize() }}
        >
          {virtualizer.getVirtualItems().map(({ index, key, start }) => {
            const { step, index: place, under, fold } = rows[index] as ListRow;
            return (
              <li
                key={key}
                ref={virtualizer.measureElement}
                style={{ top: start }}
                data-index={index}
                data-active={index === activeIndex}
                aria-posinset={index + 1}
                aria-setsize={rows.length}
                onKeyDown={(event) => onStepKey(event, flowId, rows, index) && event.preventDefault()}
              >
                <StepRow
                  flowId={flowId}
                  step={step}
                  index={place}
                  isNested={under !== undefined}
                  assertions={fold?.count}
                  isFolded={fold?.isFolded}
                  verdict={verdicts?.get(step.id)}
                  isActive={index === activeIndex}
                  isOpen={index === openIndex}
                />
              </li>
            );
          })}
        </ol>
      </div>
      <DragOverlay dropAnimation={null}>
        {dragged && (
          <div className="step-ghost clip">
            <Sentence step={dragged} />
          </div>
        )}
      </DragOverlay>
    </DndContext>
  );
}
