import { useVirtualizer } from '@tanstack/react-virtual';
import { useCallback, useEffect, useLayoutEffect, useRef, type KeyboardEvent, type ReactElement } from 'react';
import type { Exchange } from '../../wire/capture/exchange';
import { changedPlaces, changeOf } from './change';
import { highlight } from './page';
import { isStep, type Rows } from './rows';
import { captureOf, select, usePanel } from './store';
import { ExchangeCells, revisionOf } from './timeline-row';

const ROW_HEIGHT = 22;
const PAGE_ROWS = 15;
/** The pointer must rest this long before a line's changes are worked out. */
const HOVER_MS = 150;
const MOVES: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: PAGE_ROWS,
  PageUp: -PAGE_ROWS,
  End: Infinity,
  Home: -Infinity,
};

function keyOf(row: Rows['items'][number] | undefined): string | number {
  return row && isStep(row) ? `${row.stepId} ${row.time}` : (row?.id ?? 0);
}

export function Timeline({ rows: { items, grouped } }: { rows: Rows }): ReactElement {
  const selected = usePanel((state) => state.selected);
  const isLive = usePanel((state) => !state.file);
  const scroller = useRef<HTMLDivElement>(null);
  const isAtEnd = useRef(true);
  const hover = useRef<ReturnType<typeof setTimeout>>(undefined);
  const list = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
    // A refused join is as tall as its reason, and its height must stay with it when the list changes.
    getItemKey: useCallback((index: number) => keyOf(items[index]), [items]),
  });

  const height = list.getTotalSize();
  useLayoutEffect(() => {
    if (isLive && isAtEnd.current) scroller.current?.scrollTo({ top: height });
  }, [items, isLive, height]);

  useEffect(() => {
    const index = selected ? items.indexOf(selected) : -1;
    if (index >= 0) list.scrollToIndex(index);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- New messages must not pull the list back to the selection.
  }, [selected]);

  function onKeyDown(event: KeyboardEvent): void {
    const move = MOVES[event.key];
    if (move === undefined) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(items.length - 1, (selected ? items.indexOf(selected) : -1) + move));
    // A step is a heading, and always has a message below it.
    const next = [index, index + Math.sign(move), index + 1].map((at) => items[at]).find((row) => row && !isStep(row));
    select(next as Exchange | undefined);
  }

  function onHover(exchange: Exchange | undefined): void {
    clearTimeout(hover.current);
    if (!exchange || !isLive) return highlight();
    hover.current = setTimeout(() => {
      const change = changeOf(captureOf(usePanel.getState()), exchange);
      highlight(exchange.topic, change && changedPlaces(change));
    }, HOVER_MS);
  }

  const visible = list.getVirtualItems();
  return (
    <>
      <div className="row heading" aria-hidden>
        {['#', 'Name', 'Details', 'View', 'Reply', 'Size'].map((title) => (
          <span key={title}>{title}</span>
        ))}
      </div>
      <div
        ref={scroller}
        className="timeline"
        role="listbox"
        aria-label="Messages"
        aria-activedescendant={
          visible.some(({ index }) => items[index] === selected) ? `message-${selected?.id}` : undefined
        }
        tabIndex={0}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget: box }) =>
          (isAtEnd.current = box.scrollHeight - box.scrollTop - box.clientHeight < ROW_HEIGHT)
        }
        onMouseLeave={() => onHover(undefined)}
      >
        <div role="presentation" style={{ height, paddingTop: visible[0]?.start }}>
          {visible.map(({ index }) => {
            const row = items[index];
            if (!row) return null;
            const position = { role: 'option', 'aria-posinset': index + 1, 'aria-setsize': items.length };
            if (isStep(row)) {
              return (
                <div key={keyOf(row)} className="step" aria-disabled {...position}>
                  {row.sentence}
                </div>
              );
            }
            return (
              <div
                key={row.id}
                id={`message-${row.id}`}
                ref={row.refusal === undefined ? undefined : list.measureElement}
                data-index={index}
                className={`row ${row.kind} ${grouped.has(row) ? 'grouped' : ''}`}
                aria-selected={row === selected}
                onClick={() => select(row)}
                onMouseEnter={() => onHover(row)}
                {...position}
              >
                <ExchangeCells exchange={row} revision={revisionOf(row)} />
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}
