import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { holderOfIcon, originOf } from '../../locate/dom';
import { MARKS, type Snapshot, snapshotDocument } from '../../replay/snapshot/snapshot';

const FOREVER = { duration: 0, fill: 'forwards' } as const;
const POINTED = { outline: '2px dashed #0b57d0', outlineOffset: '1px', cursor: 'crosshair' };
const PICKED = { outline: '2px solid #0b57d0', boxShadow: '0 0 0 5px #0b57d055' };

interface SnapshotFrameProps {
  snapshot: Snapshot;
  picked?: Element;
  onPick(element: Element, top: Document): void;
}

/** The sandbox lets no script run in the frame. It keeps the origin, so that this page can listen there. */
export function SnapshotFrame({ snapshot, picked, onPick }: SnapshotFrameProps): ReactElement {
  const html = useMemo(() => snapshotDocument(snapshot), [snapshot]);
  const frame = useRef<HTMLIFrameElement>(null);
  const [shown, setShown] = useState<Document>();

  useEffect(() => {
    if (!shown) return;
    shown.defaultView?.scrollTo(0, snapshot.scrollY);
    shown.querySelector(`[${MARKS.target}]`)?.scrollIntoView({ block: 'nearest' });
  }, [shown, snapshot]);

  useEffect(() => {
    const done = new AbortController();
    if (shown) listenForPicks(shown, (element) => onPick(element, shown), done.signal);
    return () => done.abort();
  }, [shown, onPick]);

  // An animation styles an element and leaves its attributes alone, which locators are made from.
  useEffect(() => {
    const mark = picked?.animate([PICKED, PICKED], FOREVER);
    return () => mark?.cancel();
  }, [picked]);

  // The page keeps the width that it had, so that it has the same layout, and shrinks to fit.
  const stage = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(Infinity);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setRoom(entry?.contentRect.width ?? Infinity));
    if (stage.current) observer.observe(stage.current);
    return () => observer.disconnect();
  }, []);
  const scale = Math.min(1, room / snapshot.width);

  return (
    <div ref={stage} className="stage">
      <iframe
        ref={frame}
        title="The page at this step"
        sandbox="allow-same-origin"
        srcDoc={html}
        style={{ width: snapshot.width || '100%', height: `${100 / scale}%`, transform: `scale(${scale})` }}
        onLoad={() => setShown(frame.current?.contentDocument ?? undefined)}
      />
    </div>
  );
}

function listenForPicks(inner: Document, pick: (element: Element) => void, signal: AbortSignal): void {
  const options = { capture: true, signal };
  const elementOf = (event: Event): Element => holderOfIcon(originOf(event) ?? inner.documentElement);
  let pointed: Animation | undefined;
  const point = (event: Event): void => {
    pointed?.cancel();
    pointed = event.type === 'pointerover' ? elementOf(event).animate?.([POINTED, POINTED], FOREVER) : undefined;
  };
  for (const type of ['pointerover', 'pointerout']) inner.addEventListener(type, point, options);
  for (const type of ['mousedown', 'click', 'auxclick', 'beforeinput', 'submit'])
    inner.addEventListener(type, (event) => event.preventDefault(), options);
  // A disabled control gets no click, but does get this.
  inner.addEventListener('pointerup', (event) => event.button === 0 && pick(elementOf(event)), options);
  inner.addEventListener('keydown', (event) => event.key === 'Enter' && pick(elementOf(event)), options);
  for (const { contentDocument } of inner.querySelectorAll('iframe'))
    if (contentDocument) listenForPicks(contentDocument, pick, signal);
}
