import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactElement, useEffect, useRef } from 'react';
import { clip, counted } from '../../common/units';
import type { DiffLine, FoldedLine } from '../../wire/views/html-diff';
import type { Source } from '../../wire/views/html-lines';
import { placeOf } from './change';
import { highlight, reveal } from './page';
import { FileLink } from './server/file-link';

const LINE_HEIGHT = 18;
const MAX_LINE = 3000;
const MAX_INDENT = 16;
const SIGNS = { same: '', added: '+', removed: '−' };

/** Lines of HTML, as text. Pointing at one outlines its element in the page, and a click reveals it in Elements. */
export function HtmlView({ topic, lines, label }: { topic: string; lines: FoldedLine[]; label: string }): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => LINE_HEIGHT,
    overscan: 10,
  });
  useEffect(() => () => highlight(), []);
  const visible = list.getVirtualItems();
  return (
    <div ref={scroller} className="html" role="group" aria-label={label} tabIndex={0} onMouseLeave={() => highlight()}>
      <div style={{ height: list.getTotalSize(), paddingTop: visible[0]?.start }}>
        {visible.map(({ index }) => {
          const line = lines[index];
          return (
            <div key={index} ref={list.measureElement} data-index={index}>
              {line?.change === 'fold' ? (
                <div className="fold">{counted(line.count, 'unchanged line')}</div>
              ) : (
                line && <Line topic={topic} line={line} />
              )}
            </div>
          );
        })}
      </div>
    </div>
  );
}

function Line({ topic, line }: { topic: string; line: DiffLine }): ReactElement {
  const { change, depth, source, span } = line;
  const text = clip(line.text, MAX_LINE);
  const [start, end] = span ?? [0, 0];
  const show = (): void => highlight(topic, [placeOf(line)]);
  return (
    <div className={`line-row ${change}`}>
      <button
        type="button"
        className={`line ${change}`}
        tabIndex={change === 'same' ? -1 : 0}
        title={source && sourceText(source)}
        onMouseEnter={show}
        onFocus={show}
        onBlur={() => highlight()}
        // Dragging over text to copy it ends in a click too.
        onClick={() => getSelection()?.isCollapsed !== false && reveal(topic, placeOf(line))}
      >
        <span className="sign">{SIGNS[change]}</span>
        <code style={{ paddingLeft: `${Math.min(depth, MAX_INDENT)}ch` }}>
          {text.slice(0, start)}
          {end > start && <mark>{text.slice(start, end)}</mark>}
          {text.slice(end)}
        </code>
      </button>
      {source && change !== 'same' && <FileLink {...source} isShort />}
    </div>
  );
}

function sourceText({ file, line }: Source): string {
  return file ? `${file}:${line}` : `line ${line}`;
}
