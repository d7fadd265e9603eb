import type { Probe, ProbeEvent } from '../../ops';

interface FakeApp {
  collectsAssigns: boolean;
  /** The answer to `more`. */
  rest: unknown;
  post(event: object): void;
  probe: Probe;
}

/** Answers as `Plume.Trace` does in an app that redacts the field `answer`, and posts what it is given. */
export function fakeProbe(): FakeApp {
  const listeners = new Set<(event: ProbeEvent) => void>();
  const app: FakeApp = {
    collectsAssigns: false,
    rest: null,
    post: (event: object) => listeners.forEach((listener) => listener({ event: 'trace', ...event })),
    probe: {
      async ask(_op: string, args: { do: string; on: boolean } | null) {
        if (args?.do === 'assigns') app.collectsAssigns = args.on;
        return args?.do === 'start' ? { redacted: ['answer'] } : app.rest;
      },
      listen(listener: (event: ProbeEvent) => void) {
        listeners.add(listener);
        return () => listeners.delete(listener);
      },
    } as Probe,
  };
  return app;
}
