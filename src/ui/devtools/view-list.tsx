import { type ReactElement, useMemo, useState } from 'react';
import { counted, formatBytes } from '../../common/units';
import type { Capture } from '../../wire/capture/capture';
import { type Exchange, isServerLine, lastNumber } from '../../wire/capture/exchange';
import type { DiffLine } from '../../wire/views/html-diff';
import { htmlLines } from '../../wire/views/html-lines';
import { componentHtml, type ViewNode, viewTree } from '../../wire/capture/view-tree';
import type { Held, Owner } from '../../wire/trace/assigns';
import { heldAt } from '../../wire/trace/held-at';
import type { Views } from '../../wire/views/views';
import { Button } from '../shared/button';
import { HtmlView } from './html-view';
import { highlight } from './page';
import { AllAssigns } from './server/assigns';

const MAX_NODES = 1000;

const keyOf = ({ topic, cid }: ViewNode | Exchange): string => `${topic} ${cid}`;

/** The views and components after the selected message, or wherever the slider is moved from there. */
export function ViewList({ capture, selected }: { capture: Capture; selected: Exchange | undefined }): ReactElement {
  const [slid, setSlid] = useState<{ from: Exchange | undefined; to: number }>();
  const [chosenKey, choose] = useState<string>();
  const [part, setPart] = useState<'Assigns' | 'HTML'>('Assigns');
  const hasSlid = slid !== undefined && slid.from === selected;
  const wanted = hasSlid ? slid.to : selected ? lastNumber(selected) : Infinity;
  const number = Math.max(capture.start, Math.min(wanted, capture.count));

  const views = useMemo(() => capture.viewsAt(number), [capture, number]);
  const nodes = useMemo(() => viewTree(capture, views, number), [capture, views, number]);
  const chosen =
    [chosenKey, selected && keyOf(selected)].flatMap((key) => nodes.find((node) => keyOf(node) === key) ?? [])[0] ??
    nodes[0];
  const heldBy = assignsAt(capture, wanted === Infinity ? wanted : number, hasSlid ? undefined : selected);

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
                {heldBy(node)?.module ?? node.name}{' '}
                <span className="muted">{node.elementId && `#${node.elementId}`}</span>
              </span>
              <span>{counted(node.renders, 'render')}</span>
              <span>{formatBytes(node.bytes)}</span>
            </button>
          </li>
        ))}
        {nodes.length > MAX_NODES && <li className="muted">and {nodes.length - MAX_NODES} more</li>}
      </ul>
      {chosen && capture.server.count > 0 && (
        <div className="toolbar filters" role="group" aria-label="What to show of it">
          {(['Assigns', 'HTML'] as const).map((each) => (
            <Button key={each} variant="plain" aria-pressed={each === part} onClick={() => setPart(each)}>
              {each}
            </Button>
          ))}
        </div>
      )}
      {chosen &&
        (capture.server.count > 0 && part === 'Assigns' ? (
          <Assigns owner={heldBy(chosen)} />
        ) : (
          <Html node={chosen} views={views} />
        ))}
    </>
  );
}

function Assigns({ owner }: { owner: Owner | undefined }): ReactElement {
  if (!owner)
    return <p className="hint">Plume has no assigns for this point. It collects them only while the panel is open.</p>;
  return (
    <div className="scroll" tabIndex={0}>
      <AllAssigns owner={owner} />
    </div>
  );
}

function Html({ node: { topic, cid, elementId, name }, views }: { node: ViewNode; views: Views }): ReactElement {
  const tree = views.tree(topic);
  const html = tree && (cid === undefined ? views.html(topic) : componentHtml(tree, cid));
  const lines = useMemo(() => htmlLines(html ?? '').map((line): DiffLine => ({ ...line, change: 'same' })), [html]);
  // A component with no id gives its lines no place in the page.
  return <HtmlView topic={cid === undefined || elementId ? topic : ''} lines={lines} label={`HTML of ${name}`} />;
}

/** Gives each node's assigns after that message. Work that sent no message counts once its own line is selected. */
function assignsAt(
  capture: Capture,
  number: number,
  selected: Exchange | undefined,
): (node: ViewNode) => Owner | undefined {
  const byTopic = new Map<string, Held | undefined>();
  if (selected && isServerLine(selected)) byTopic.set(selected.topic, selected.trace?.after);
  return ({ topic, cid = 0 }) => {
    if (!byTopic.has(topic)) byTopic.set(topic, heldAt(capture.lines(), capture.server, topic, number));
    return byTopic.get(topic)?.get(cid);
  };
}
