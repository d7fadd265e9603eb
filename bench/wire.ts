// Decoding and merging beside the official client, and how a capture's cost grows with its length.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import Rendered from '../node_modules/phoenix_live_view/assets/js/phoenix_live_view/rendered.js';
import { Capture } from '../src/wire/capture/capture';
import type { SocketEvent } from '../src/wire/frames/events';
import { decodeFrame } from '../src/wire/frames/frame';
import { CAPTURES, eventsOf } from '../src/wire/testing/captures';
import { session } from '../src/wire/testing/traffic';
import { Views } from '../src/wire/views/views';

const ROUNDS = 9;
const SELECTIONS = 200;

// The official client looks for structuredClone there.
Object.assign(globalThis, { window: globalThis });
setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

/** The least time of each over the rounds, taking turns so that all meet the same noise. */
function race(rounds: number, ...runs: (() => unknown)[]): number[] {
  const best = runs.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    runs.forEach((run, index) => {
      const start = performance.now();
      run();
      best[index] = Math.min(best[index], performance.now() - start);
    });
  }
  return best;
}

function viewFrames(events: SocketEvent[]): string[] {
  return events.flatMap((event) => {
    const isReceived = event.kind === 'frame' && event.direction === 'received';
    return isReceived && typeof event.data === 'string' && /"(diff|rendered)"/.test(event.data) ? [event.data] : [];
  });
}

function plume(frames: string[], render: boolean): void {
  const views = new Views();
  for (const frame of frames) {
    const decoded = decodeFrame(frame, 'received');
    if (!decoded.ok || views.apply(decoded.message, 'received')) throw new Error(`Could not apply ${frame}`);
    if (render) views.html(decoded.message.topic);
  }
}

/** What the client does with a frame before it touches the DOM. It cannot merge without rendering. */
function official(frames: string[]): void {
  const views = new Map();
  for (const frame of frames) {
    const [, , topic, event, payload] = JSON.parse(frame);
    const { diff } = Rendered.extract(
      event === 'diff' ? payload : (payload.response.rendered ?? payload.response.diff),
    );
    if (payload.response?.rendered) views.set(topic, new Rendered(topic, diff));
    else views.get(topic).mergeDiff(diff);
    views.get(topic).toString();
  }
}

function compare(): void {
  const recorded = CAPTURES.filter((name) => name.startsWith('1.2.10/')).flatMap((name) => viewFrames(eventsOf(name)));
  const workloads = {
    'recorded 1.2.10 captures, 50 times': Array.from({ length: 50 }, () => recorded).flat(),
    'dashboard with 100 rows': viewFrames(session(10_000)),
  };
  const rows = Object.entries(workloads).map(([workload, frames]) => {
    const [parse, theirs, merge, render] = race(
      ROUNDS,
      () => frames.forEach((frame) => JSON.parse(frame)),
      () => official(frames),
      () => plume(frames, false),
      () => plume(frames, true),
    );
    return {
      workload,
      frames: frames.length,
      'JSON.parse ms': Math.round(parse),
      'official ms': Math.round(theirs),
      'Plume ms': Math.round(merge),
      'times as fast': Number((theirs / merge).toFixed(1)),
      'with HTML each time': Number((theirs / render).toFixed(1)),
    };
  });
  console.table(rows);
}

function grow(feedLimit: number | null): object[] {
  return [1000, 10_000, 100_000].map((messages) => {
    const events = session(messages, feedLimit);
    const [load] = race(3, () => Capture.of(events));
    collectGarbage();
    const before = process.memoryUsage().heapUsed;
    const capture = Capture.of(structuredClone(events));
    collectGarbage();
    const heap = process.memoryUsage().heapUsed - before;
    const [select] = race(3, () => {
      for (let pick = 1; pick <= SELECTIONS; pick++) capture.viewsAt(2 + ((pick * 7919) % (messages - 2))).html('lv:a');
    });
    return {
      feed: feedLimit === null ? 'grows for ever' : 'last 20 rows',
      messages: capture.count,
      'load ms': Math.round(load),
      'µs a message': Number(((load / messages) * 1000).toFixed(1)),
      'rebuild at a message, ms': Number((select / SELECTIONS).toFixed(2)),
      'heap MB': Math.round(heap / 1e6),
    };
  });
}

compare();
console.table([...grow(-20), ...grow(null)]);
