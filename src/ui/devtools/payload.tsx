import { memo, type ReactElement, useMemo, useState } from 'react';
import { clip } from '../../common/units';
import type { Capture } from '../../wire/capture/capture';
import { paramsOf } from '../../wire/capture/describe';
import type { Exchange, Frame } from '../../wire/capture/exchange';
import { decodeFrame } from '../../wire/frames/frame';
import { diffOf } from '../../wire/frames/live-view';
import { outline, type OutlineNode } from '../../wire/views/outline';
import { Button } from '../shared/button';
import { FrameHeading } from './raw';

const PAGE = 100;
const MAX_VALUE = 2000;
/** About how many nodes are open at first. Each node shares its part among its children. */
const OPEN_BUDGET = 120;

export const Payload = memo(function Payload({
  capture,
  exchange,
}: {
  capture: Capture;
  exchange: Exchange;
}): ReactElement {
  return (
    <div className="scroll" tabIndex={0}>
      {[exchange.sent, exchange.received].map(
        (frame) => frame && <FramePayload key={frame.number} capture={capture} frame={frame} />,
      )}
    </div>
  );
});

function FramePayload({ capture, frame }: { capture: Capture; frame: Frame }): ReactElement {
  const nodes = useMemo(() => {
    const decoded = decodeFrame(frame.event.data, frame.event.direction);
    if (!decoded.ok) return [];
    const { message } = decoded;
    const payload = outline(
      'payload',
      message.payload,
      diffOf(message),
      capture.viewsAt(frame.number).tree(message.topic),
    );
    const params = message.event === 'event' ? paramsOf(message).map(([key, value]) => ({ key, value })) : [];
    return params.length > 0
      ? [{ key: 'params', value: '', note: 'decoded', children: () => params }, payload]
      : [payload];
  }, [capture, frame]);
  return (
    <>
      <FrameHeading frame={frame} />
      <Nodes nodes={nodes} budget={OPEN_BUDGET} />
    </>
  );
}

function Nodes({ nodes, budget }: { nodes: OutlineNode[]; budget: number }): ReactElement {
  const [limit, setLimit] = useState(PAGE);
  const parents = nodes.filter((node) => node.children).length;
  return (
    <ul className="outline">
      {nodes.slice(0, limit).map((node, index) => (
        <li key={index}>
          {node.children ? <Branch node={node} budget={(budget - nodes.length) / parents} /> : <NodeLine node={node} />}
        </li>
      ))}
      {nodes.length > limit && (
        <li>
          <Button variant="plain" onClick={() => setLimit(limit + PAGE)}>
            Show more ({nodes.length - limit} left)
          </Button>
        </li>
      )}
    </ul>
  );
}

function Branch({ node, budget }: { node: OutlineNode; budget: number }): ReactElement {
  const [isOpen, setOpen] = useState(budget >= 2 && !node.note?.endsWith('statics'));
  const children = useMemo(() => (isOpen ? node.children?.() : undefined), [node, isOpen]);
  return (
    <details
      open={isOpen}
      onToggle={(event) => event.target === event.currentTarget && setOpen(event.currentTarget.open)}
    >
      <summary>
        <NodeLine node={node} />
      </summary>
      {children && <Nodes nodes={children} budget={budget} />}
    </details>
  );
}

function NodeLine({ node: { key, value, note, between } }: { node: OutlineNode }): ReactElement {
  return (
    <code>
      <span className="key">{clip(key, MAX_VALUE)}: </span>
      <span className="muted">{between?.[0]}</span>
      <span className={between ? 'dynamic' : 'value'}>{clip(value, MAX_VALUE)}</span>
      <span className="muted">{between?.[1]}</span>
      {note && <span className="label">{note}</span>}
    </code>
  );
}
