import { defaultRangeExtractor, type Range, useVirtualizer, type Virtualizer } from '@tanstack/react-virtual';
import { type RefObject, useCallback, useEffect, useLayoutEffect, useRef } from 'react';
import type { Step } from '../../flow/step';
import { useReplay } from '../replay/replay-state';

const ROW_HEIGHT = 32;
const NEAR_END = 2 * ROW_HEIGHT;

interface StepScroll {
  scroller: RefObject<HTMLDivElement | null>;
  steps: Step[];
  activeIndex: number;
  openIndex: number;
  /** Keeps the newest step in view, until the user scrolls away from it. */
  follow: boolean;
}

/** Renders only the rows in view, and those that hold the focus or a form. */
export function useStepScroll({
  scroller,
  steps,
  activeIndex,
  openIndex,
  follow,
}: StepScroll): Virtualizer<HTMLDivElement, Element> {
  const virtualizer = useVirtualizer({
    count: steps.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback((index: number) => steps[index]?.id ?? index, [steps]),
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
    paddingStart: 6,
    paddingEnd: 6,
    rangeExtractor: useCallback(
      (range: Range) => {
        const kept = [activeIndex, openIndex].filter((index) => index >= 0);
        return [...new Set([...defaultRangeExtractor(range), ...kept])].sort((a, b) => a - b);
      },
      [activeIndex, openIndex],
    ),
  });

  const total = virtualizer.getTotalSize();
  const before = useRef(0);
  useLayoutEffect(() => {
    const list = scroller.current;
    const wasAtEnd = list && list.scrollTop + list.clientHeight >= before.current - NEAR_END;
    if (follow && openIndex < 0 && wasAtEnd) list.scrollTop = total;
    before.current = total;
  }, [scroller, follow, openIndex, total]);

  const hasOpened = useRef(false);
  const shownIndex = openIndex === activeIndex ? -1 - openIndex : activeIndex;
  useEffect(() => {
    const isFirst = !hasOpened.current;
    hasOpened.current = true;
    if (isFirst && follow && shownIndex >= 0) return;
    const frame = requestAnimationFrame(() =>
      scroller.current?.querySelector('[data-active=true]')?.scrollIntoView({ block: 'nearest' }),
    );
    return () => cancelAnimationFrame(frame);
  }, [scroller, shownIndex, follow]);

  // The notice of a failure comes after the step was scrolled to, and takes room from the list.
  const hasFailed = useReplay(({ marks }) => marks.get(steps[activeIndex]?.id ?? '') === 'failed');
  const height = virtualizer.scrollRect?.height;
  useEffect(() => {
    if (hasFailed) scroller.current?.querySelector('[data-active=true]')?.scrollIntoView({ block: 'nearest' });
  }, [scroller, hasFailed, height]);

  return virtualizer;
}
