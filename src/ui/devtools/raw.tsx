import type { ReactElement } from 'react';
import { formatBytes } from '../../common/units';
import type { Exchange, Frame } from '../../wire/capture/exchange';
import type { FrameData } from '../../wire/frames/frame';
import { Notice } from '../shared/notice';

const MAX_TEXT = 200_000;
const MAX_BYTES = 4096;

export function Raw({ exchange: { sent, received, problem } }: { exchange: Exchange }): ReactElement {
  return (
    <div className="scroll" tabIndex={0}>
      {problem && <Notice tone="error">{problem}</Notice>}
      {[sent, received].map(
        (frame) =>
          frame && (
            <div key={frame.number}>
              <FrameHeading frame={frame} />
              <pre>{rawText(frame.event.data)}</pre>
            </div>
          ),
      )}
    </div>
  );
}

export function FrameHeading({ frame: { number, bytes, event } }: { frame: Frame }): ReactElement {
  const time = new Date(event.time).toLocaleTimeString([], {
    hour12: false,
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    fractionalSecondDigits: 3,
  });
  return (
    <h2>
      {event.direction === 'sent' ? 'Sent' : 'Received'}{' '}
      <span className="muted">
        message {number} · {time} · {formatBytes(bytes)}
      </span>
    </h2>
  );
}

function rawText(data: FrameData): string {
  const limit = typeof data === 'string' ? MAX_TEXT : MAX_BYTES;
  const shown = data.slice(0, limit);
  const text =
    typeof shown === 'string' ? shown : Array.from(shown, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
  return data.length > limit ? `${text}\n… and ${formatBytes(data.length - limit)} more` : text;
}
