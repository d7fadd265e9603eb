import { UserError } from '../../common/user-error';
import { requestSchema, WATCH_MS } from '../../wire/trace/protocol';
import type { Probe } from '../ops';
import { findInProject, openInEditor } from './editor';
import { tracerOf } from './tracer';

export interface TraceOptions {
  /** The project's. */
  folder: string;
  /** Sends a batch of events to every open panel. */
  push(batch: unknown): void;
}

export interface TraceService {
  answer(request: unknown): Promise<unknown>;
  stop(): void;
}

/** Serves the DevTools panel from an app that is running. */
export function serveTrace(probe: Probe, { folder, push }: TraceOptions): TraceService {
  const tracer = tracerOf(probe);
  const panels = new Map<string, NodeJS.Timeout>();
  let stopListening: (() => void) | undefined;

  function watch(panel: string): void {
    clearTimeout(panels.get(panel));
    panels.set(panel, setTimeout(leave, WATCH_MS, panel).unref());
    stopListening ??= tracer.listen(push);
  }

  function leave(panel: string): void {
    clearTimeout(panels.get(panel));
    panels.delete(panel);
    if (panels.size > 0) return;
    stopListening?.();
    stopListening = undefined;
  }

  return {
    async answer(data) {
      const request = requestSchema.safeParse(data).data;
      if (!request) throw new UserError('The plume command does not know this request. Reopen DevTools.');
      if (request.do === 'more') return tracer.more(request.id);
      if (request.do === 'edit') return openInEditor(await findInProject(folder, request.file), request.line);
      if (request.do === 'leave') return leave(request.panel);
      await tracer.started;
      watch(request.panel);
      return request.history ? tracer.history() : tracer.run;
    },
    stop: () => [...panels.keys()].forEach(leave),
  };
}
