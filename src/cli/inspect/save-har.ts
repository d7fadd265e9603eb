import packageJson from '../../../package.json' with { type: 'json' };
import type { App } from '../../server/app/app';
import { tracerOf } from '../../server/trace/tracer';
import { Capture, PANEL_CAPS } from '../../wire/capture/capture';
import { writeHar } from '../../wire/capture/har-write';
import { COMMAND_EVENT, type Command, eventNameFor, READY_EVENT, unpackEvent } from '../../wire/frames/tap-protocol';
import type { PlumeBrowser } from '../browser';

const LISTENER = 'har';
const BINDING = 'plumeSocketEvent';

/**
 * Collects the socket traffic of every page from here on, and with `app` the server's side. Call it before the page
 * opens. The function that it gives ends the collecting and makes the HAR's text, even after the browser has closed.
 */
export async function collectHar({ context }: PlumeBrowser, app?: Pick<App, 'probe'>): Promise<() => Promise<string>> {
  const capture = new Capture(PANEL_CAPS);
  await context.exposeFunction(BINDING, (packed: unknown) => {
    const event = unpackEvent(packed);
    if (event) capture.add(event);
  });
  await context.addInitScript(forwardingScript());

  const tracer = app && tracerOf(app.probe);
  await tracer?.started;
  const stopListening = tracer?.listen(({ events }) => events.forEach((event) => capture.server.add(event)));
  await tracer?.catchUp();
  return async () => {
    await tracer?.catchUp();
    stopListening?.();
    return writeHar(capture.events(), packageJson.version, capture.traceEvents());
  };
}

/** Listens to the socket tap as the extension's content script does. Either script may run first. */
function forwardingScript(): string {
  const listen: Command = { name: 'listen', listener: LISTENER };
  const [traffic, command, ready, detail] = [
    eventNameFor(LISTENER),
    COMMAND_EVENT,
    READY_EVENT,
    JSON.stringify(listen),
  ].map((text) => JSON.stringify(text));
  return `{
    document.addEventListener(${traffic}, (event) => void globalThis.${BINDING}(event.detail));
    const listen = () => !document.dispatchEvent(new CustomEvent(${command}, { detail: ${detail}, cancelable: true }));
    if (!listen()) document.addEventListener(${ready}, listen, { once: true });
  }`;
}
