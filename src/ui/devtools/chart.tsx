import { memo, type ReactElement } from 'react';
import { formatBytes, formatDuration } from '../../common/units';
import { bytesOf, type Exchange, roundTrip } from '../../wire/capture/exchange';
import { select } from './store';

const BUCKETS = 100;
const MIN_SPAN_MS = 1000;
/** Of the chart's height, in per cent. */
const TALLEST = 88;

interface Bucket {
  bytes: number;
  slowest: number | undefined;
  heaviest: Exchange;
}

/** Bytes as bars and the slowest reply as a dot, over the time of the listed messages. */
export const Chart = memo(function Chart({ exchanges }: { exchanges: Exchange[] }): ReactElement | null {
  const start = exchanges[0]?.time;
  if (start === undefined) return null;
  const span = Math.max(MIN_SPAN_MS, (exchanges.at(-1)?.time ?? start) - start);
  const buckets = [...bucketsOf(exchanges, start, span)];
  const mostBytes = Math.max(1, ...buckets.map(([, { bytes }]) => bytes));
  const mostMs = Math.max(0, ...buckets.map(([, { slowest }]) => slowest ?? 0));
  return (
    <figure className="chart">
      <svg role="img" aria-label={`Bytes and round-trip time over ${formatDuration(span)}`}>
        {buckets.map(([index, { bytes, slowest, heaviest }]) => {
          const height = Math.max(3, (bytes / mostBytes) * TALLEST);
          return (
            <g key={index} onClick={() => select(heaviest)}>
              <title>
                {[heaviest.name, formatBytes(bytes), slowest !== undefined && formatDuration(slowest)]
                  .filter(Boolean)
                  .join(' · ')}
              </title>
              <rect className="target" x={`${index}%`} width="1%" height="100%" />
              <rect x={`${index + 0.1}%`} width="0.8%" y={`${100 - height}%`} height={`${height}%`} />
              {slowest !== undefined && (
                <circle cx={`${index + 0.5}%`} cy={`${94 - (slowest / (mostMs || 1)) * TALLEST}%`} r="2" />
              )}
            </g>
          );
        })}
      </svg>
      <figcaption>
        <span className="bytes">■ up to {formatBytes(mostBytes)}</span>
        <span className="latency">● up to {formatDuration(mostMs)}</span>
      </figcaption>
    </figure>
  );
});

function bucketsOf(exchanges: Exchange[], start: number, span: number): Map<number, Bucket> {
  const buckets = new Map<number, Bucket>();
  for (const exchange of exchanges) {
    const index = Math.min(BUCKETS - 1, Math.max(0, Math.floor(((exchange.time - start) / span) * BUCKETS)));
    const bucket = buckets.get(index) ?? { bytes: 0, slowest: undefined, heaviest: exchange };
    const ms = roundTrip(exchange);
    bucket.bytes += bytesOf(exchange);
    if (ms !== undefined) bucket.slowest = Math.max(bucket.slowest ?? 0, ms);
    if (bytesOf(exchange) > bytesOf(bucket.heaviest)) bucket.heaviest = exchange;
    buckets.set(index, bucket);
  }
  return buckets;
}
