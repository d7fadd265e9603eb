import type { Direction, FrameData } from '../../wire/frames/frame';
import { isLiveReloadUrl, isPhoenixUrl } from '../../wire/frames/transport';
import type { Network } from './network';
import { openReporter, type Emit, type Reporter } from './reporter';

const ABNORMAL_CLOSURE = 1006;

/** Proxies keep the name, statics, prototype and errors of the real thing, and the page gets real sockets. */
export function tapWebSocket(emit: Emit, network: Network): void {
  const { prototype } = WebSocket;
  const reporters = new WeakMap<WebSocket, Reporter>();

  window.WebSocket = prototype.constructor = new Proxy(WebSocket, {
    construct(target, args, newTarget) {
      const socket: WebSocket = Reflect.construct(target, args, newTarget);
      if (isPhoenixUrl(socket.url)) reporters.set(socket, watch(socket, emit, network));
      return socket;
    },
  });

  prototype.send = new Proxy(prototype.send, {
    apply(send, socket: WebSocket, args: unknown[]) {
      const reporter = reporters.get(socket);
      if (!reporter || socket.readyState !== prototype.OPEN || args.length === 0)
        return Reflect.apply(send, socket, args);
      const copy = report(reporter, 'sent', args[0]);
      if (!network.slow) return Reflect.apply(send, socket, args);
      network.delay(() => socket.readyState === prototype.OPEN && Reflect.apply(send, socket, [copy ?? args[0]]));
    },
  });
}

/** These listeners are the socket's first, so they run before the page's and can hide an event from it. */
function watch(socket: WebSocket, emit: Emit, network: Network): Reporter {
  const reporter = openReporter(emit, socket.url, 'websocket');
  let isCut = false;

  // Phoenix takes an error as "the channels are down", and only a close as "try again". Holding the close back
  // spares it the failed retries that end in a long back-off or a fall back to long poll. The real close
  // is hidden because some servers answer it with code 1000, after which Phoenix never reconnects.
  function cut(): void {
    const wasOpen = socket.readyState === socket.OPEN;
    isCut = true;
    socket.close();
    reporter.close();
    if (wasOpen) socket.dispatchEvent(new Event('error'));
    network.onRestore(() => socket.dispatchEvent(new CloseEvent('close', { code: ABNORMAL_CLOSURE })));
  }

  const hideIfCut = (event: Event): void => {
    if (isCut && event.isTrusted) event.stopImmediatePropagation();
  };
  socket.addEventListener('error', hideIfCut);
  socket.addEventListener('close', hideIfCut);
  socket.addEventListener('close', () => reporter.close());
  socket.addEventListener('message', (event) => report(reporter, 'received', event.data));

  if (isLiveReloadUrl(socket.url)) return reporter;
  if (network.offline) cut();
  else socket.addEventListener('close', network.onDrop(cut));
  return reporter;
}

/** Returns what it reported: binary data is copied, since the page may reuse its buffer. */
function report(reporter: Reporter, direction: Direction, data: unknown): FrameData | undefined {
  if (data instanceof Blob) {
    data.arrayBuffer().then(
      (buffer) => report(reporter, direction, buffer),
      () => undefined,
    );
    return undefined;
  }
  const copy = copyOf(data);
  if (copy !== undefined) reporter.frame(direction, copy);
  return copy;
}

function copyOf(data: unknown): FrameData | undefined {
  if (typeof data === 'string') return data;
  if (data instanceof ArrayBuffer) return data.byteLength > 0 ? new Uint8Array(data.slice(0)) : new Uint8Array();
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
  return undefined;
}
