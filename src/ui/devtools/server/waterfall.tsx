import type { CSSProperties, ReactElement } from 'react';
import { type Exchange, roundTrip } from '../../../wire/capture/exchange';
import { formatMs, type Trace } from '../../../wire/trace/trace';
import { type Bar, type Span, waterfall } from '../../../wire/trace/waterfall';
import { shortModule } from '../rows';

const MAX_BARS = 200;
const MAX_SPANS = 100;

export function Waterfall({ exchange, trace }: { exchange: Exchange; trace: Trace }): ReactElement {
  const trip = roundTrip(exchange);
  const bars = waterfall(trace);
  const whole = [
    ...(trip === undefined ? [] : [{ name: 'Round trip', time: exchange.time, ms: trip }]),
    { name: 'Server', time: trace.time, ms: trace.endTime - trace.time },
  ];
  const spans = [...whole, ...bars.flatMap((bar) => bar.spans)];
  const start = spans.reduce((least, { time }) => Math.min(least, time), Infinity);
  const length = spans.reduce((most, { time, ms }) => Math.max(most, time + ms - start), Number.MIN_VALUE);
  const place = ({ time, ms }: Span): CSSProperties => ({
    left: `${((time - start) / length) * 100}%`,
    width: `${(ms / length) * 100}%`,
  });
  const row = (
    { kind, name, module, spans, ms, depth }: Omit<Bar, 'kind'> & { kind: string },
    key: number,
  ): ReactElement => (
    <li key={key} className={kind}>
      <span style={{ paddingLeft: `${depth * 1.5}ch` }} title={[module, name].filter(Boolean).join('.')}>
        {name}
        {spans.length > 1 && <strong> ×{spans.length}</strong>}{' '}
        <span className="muted">{module && shortModule(module)}</span>
      </span>
      <span className="track">
        {spans.slice(0, MAX_SPANS).map((span, index) => (
          <i key={index} style={place(span)} />
        ))}
      </span>
      <span>{formatMs(ms)}</span>
    </li>
  );
  return (
    <ol className="waterfall" aria-label="What ran">
      {[...whole.map((span) => ({ ...span, kind: 'whole', spans: [span], depth: 0 })), ...bars.slice(0, MAX_BARS)].map(
        row,
      )}
      {bars.length > MAX_BARS && <li className="muted">and {bars.length - MAX_BARS} more</li>}
    </ol>
  );
}
