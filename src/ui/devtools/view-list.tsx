import { type ReactElement, useMemo, useState } from 'react';
import { counted, formatBytes } from '../../common/units';
import type { Capture } from '../../wire/capture/capture';
import { type Exchange, lastNumber } from '../../wire/capture/exchange';
import type { DiffLine } from '../../wire/views/html-diff';
import { htmlLines } from '../../wire/views/html-lines';
import { componentHtml, type ViewNode, viewTree } from '../../wire/capture/view-tree';
import { HtmlView } from './html-view';
import { highlight } from './page';

const MAX_NODES = 1000;

const keyOf = ({ topic, cid }: ViewNode): string => `${topic} ${cid}`;

/** The views and components after the selected message, or wherever the slider is moved from there. */
export function ViewList({ capture, selected }: { capture: Capture; selected: Exchange | undefined }): ReactElement {
  const [slid, setSlid] = useState<{ from: Exchange | undefined; to: number }>();
  const [chosenKey, choose] = useState<string>();
  const wanted = slid && slid.from === selected ? slid.to : selected ? lastNumber(selected) : Infinity;
  const number = Math.max(capture.start, Math.min(wanted, capture.count));

  const views = useMemo(() => capture.viewsAt(number), [capture, number]);
  const nodes = useMemo(() => viewTree(capture, views, number), [capture, views, number]);
  const chosen = nodes.find((node) => keyOf(node) === chosenKey) ?? nodes[0];
  const tree = chosen && views.tree(chosen.topic);
  const html = tree && (chosen.cid === undefined ? views.html(chosen.topic) : componentHtml(tree, chosen.cid));
  const lines = useMemo(() => htmlLines(html ?? '').map((line): DiffLine => ({ ...line, change: 'same' })), [html]);

  return (
    <>
      <label className="toolbar">
        After message
        <input
          type="range"
          className="spacer"
          min={capture.start}
          max={capture.count}
          value={number}
          onChange={({ target: { valueAsNumber: to } }) =>
            setSlid({ from: selected, to: to === capture.count ? Infinity : to })
          }
        />
        <span aria-hidden>
          {number} of {capture.count}
        </span>
      </label>
      {!chosen && <p className="hint">No LiveView is joined at this point.</p>}
      <ul className="view-tree" aria-label="Views and components" onMouseLeave={() => highlight()}>
        {nodes.slice(0, MAX_NODES).map((node) => (
          <li key={keyOf(node)}>
            <button
              type="button"
              aria-pressed={node === chosen}
              onClick={() => choose(keyOf(node))}
              onMouseEnter={() => highlight(node.topic, node.elementId ? [{ id: node.elementId, path: [] }] : [])}
            >
              <span style={{ paddingLeft: `${node.depth * 2}ch` }} className={node.cid === undefined ? 'view' : ''}>
                {node.name} <span className="muted">{node.elementId && `#${node.elementId}`}</span>
              </span>
              <span>{counted(node.renders, 'render')}</span>
              <span>{formatBytes(node.bytes)}</span>
            </button>
          </li>
        ))}
        {nodes.length > MAX_NODES && <li className="muted">and {nodes.length - MAX_NODES} more</li>}
      </ul>
      {/* A component with no id gives its lines no place in the page. */}
      {chosen && (
        <HtmlView
          topic={chosen.cid === undefined || chosen.elementId ? chosen.topic : ''}
          lines={lines}
          label={`HTML of ${chosen.name}`}
        />
      )}
    </>
  );
}
