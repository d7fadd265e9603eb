import { X } from 'lucide-react';
import { type CSSProperties, type DragEvent, type ReactElement, useDeferredValue, useMemo } from 'react';
import { counted, formatBytes } from '../../common/units';
import { PANEL_CAPS } from '../../wire/capture/capture';
import { isServerLine, markOf } from '../../wire/capture/exchange';
import { Button, IconButton } from '../shared/button';
import { Notice } from '../shared/notice';
import { Chart } from './chart';
import { Details } from './details';
import { closeHar, openHar } from './files';
import { matcher, withSteps } from './rows';
import { captureOf, setPanel, useCapture, usePanel } from './store';
import { Timeline } from './timeline';
import { Toolbar } from './toolbar';

export function Panel(): ReactElement {
  const capture = usePanel(captureOf);
  const revision = usePanel((state) => state.revision);
  const hidden = usePanel((state) => state.hidden);
  const query = useDeferredValue(usePanel((state) => state.query));
  const pausedAt = usePanel((state) => (state.file ? undefined : state.pausedAt));
  const steps = usePanel((state) => (state.file ? undefined : state.steps));
  const matches = useMemo(() => matcher(query, hidden), [query, hidden]);
  const exchanges = useMemo(
    () => capture.lines().filter((exchange) => exchange.id <= (pausedAt ?? Infinity) && matches(exchange)),
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `revision` stands for the capture's contents.
    [capture, revision, pausedAt, matches],
  );
  const rows = useMemo(() => withSteps(exchanges, steps ?? []), [exchanges, steps]);
  const lastRequest = useMemo(() => exchanges.findLast(isServerLine), [exchanges]);

  function onDrop(event: DragEvent): void {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    void openHar(file);
  }

  return (
    <main className="panel" onDragOver={(event) => event.preventDefault()} onDrop={onDrop}>
      <h1 className="visually-hidden">LiveView traffic</h1>
      <Toolbar />
      <Notices />
      <div className="panes">
        <section
          className="traffic"
          aria-label="Traffic"
          style={
            {
              '--digits': `${Math.max(String(capture.count).length, lastRequest ? markOf(lastRequest).length : 0) + 1}ch`,
            } as CSSProperties
          }
        >
          <Chart exchanges={exchanges} />
          {exchanges.length > 0 ? <Timeline rows={rows} /> : <Empty />}
          <StatusBar shown={exchanges.length} />
        </section>
        <Details />
      </div>
    </main>
  );
}

function Notices(): ReactElement {
  const notice = usePanel((state) => state.notice);
  const file = usePanel((state) => state.file);
  const { dropped, count, server } = useCapture();
  const isAbsent = usePanel((state) => state.status === 'absent' && !state.file);
  return (
    <div className="notices">
      {file && (
        <Notice>
          <span>Showing {file.name}</span>
          <Button variant="plain" onClick={closeHar}>
            Close file
          </Button>
        </Notice>
      )}
      {file?.notes.map((note) => (
        <Notice key={note} tone="warning">
          {note}
        </Notice>
      ))}
      {server.dropped > 0 && (
        <Notice tone="warning">
          The server's side lacks {counted(server.dropped, 'event')},{' '}
          {file ? 'dropped under load or unreadable in the file' : 'dropped so that the app would not have to wait'}.
        </Notice>
      )}
      {server.forgotten > 0 && (
        <Notice tone="warning">
          The server's side of the oldest {counted(server.forgotten, 'line')} had to go to save memory.
        </Notice>
      )}
      {isAbsent && count > 0 && (
        <Notice tone="warning">These messages are from an earlier page. {WAITING.absent}</Notice>
      )}
      {dropped > 0 && (
        <Notice tone="warning">
          The oldest {counted(dropped, 'message')} had to go to save memory; views still rebuild. The panel keeps up to{' '}
          {counted(PANEL_CAPS.messages, 'message')} or {formatBytes(PANEL_CAPS.bytes)}.
        </Notice>
      )}
      {notice && (
        <Notice tone={notice.tone} role={notice.tone === 'error' ? 'alert' : 'status'}>
          <span>{notice.text}</span>
          <IconButton icon={X} label="Dismiss" onClick={() => setPanel({ notice: undefined })} />
        </Notice>
      )}
    </div>
  );
}

const WAITING = {
  connecting: 'Connecting to the page…',
  watching: 'No messages yet. They appear here as soon as the page uses a Phoenix socket.',
  absent:
    "Plume cannot see this page's socket. Reload the page. On a site other than localhost, first allow the site in Plume's popup.",
  'no page': 'Open a HAR file, or drop one here.',
};

function Empty(): ReactElement {
  const status = usePanel((state) => state.status);
  const isFiltered = useCapture().lines().length > 0;
  return (
    <p className="hint">{isFiltered ? 'The search, the filters or the pause hide every message.' : WAITING[status]}</p>
  );
}

function StatusBar({ shown }: { shown: number }): ReactElement {
  const capture = useCapture();
  const { count, start, bytes } = capture;
  const isPaused = usePanel((state) => state.pausedAt !== undefined && !state.file);
  const { offline, latency } = usePanel((state) => state.faults);
  const hidden = capture.lines().length - shown;
  const facts = [
    counted(count - start, 'message'),
    formatBytes(bytes),
    hidden > 0 && `${counted(hidden, 'line')} hidden`,
  ];
  const warnings = [isPaused && 'Paused', offline && 'Connection dropped', latency > 0 && `${latency} ms added`];
  return (
    <div className="status-bar">
      {facts.filter(Boolean).join(' · ')}
      <strong role="status">{warnings.filter(Boolean).join(' · ')}</strong>
    </div>
  );
}
