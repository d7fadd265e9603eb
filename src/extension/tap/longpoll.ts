import { isLongPollUrl } from '../../wire/frames/transport';
import type { Network } from './network';
import { PollSessions } from './poll-sessions';
import type { Emit } from './reporter';

interface PollRequest {
  url: string;
  isPost: boolean;
}

export function tapLongPoll(emit: Emit, network: Network): void {
  const sessions = new PollSessions(emit);
  tapXhr(sessions, network);
  tapFetch(sessions, network);
}

function pollRequest(method: unknown, target: unknown): PollRequest | undefined {
  const text = target instanceof URL ? target.href : target;
  if (typeof text !== 'string' || !isLongPollUrl(text)) return undefined;
  const url = URL.parse(text, document.baseURI)?.href;
  return url ? { url, isPost: typeof method === 'string' && method.toUpperCase() === 'POST' } : undefined;
}

/** Sends now, after the added latency, or when the connection is back. */
function whenClear(network: Network, request: PollRequest, send: () => void): void {
  if (network.offline) network.onRestore(send);
  else if (request.isPost && network.slow) network.delay(send);
  else send();
}

function tapXhr(sessions: PollSessions, network: Network): void {
  const { prototype } = XMLHttpRequest;
  const requests = new WeakMap<XMLHttpRequest, PollRequest>();

  function onStateChange(this: XMLHttpRequest): void {
    const request = requests.get(this);
    if (!request || request.isPost || this.readyState !== this.DONE) return;
    sessions.polled(request.url, typeof this.response === 'string' ? this.response : JSON.stringify(this.response));
  }

  prototype.open = new Proxy(prototype.open, {
    apply(open, xhr: XMLHttpRequest, args: unknown[]) {
      Reflect.apply(open, xhr, args);
      const request = pollRequest(args[0], args[1]);
      if (!request) return void requests.delete(xhr);
      requests.set(xhr, request);
      // Phoenix sets its handler after `open`, so this one runs first.
      xhr.addEventListener('readystatechange', onStateChange);
    },
  });

  prototype.send = new Proxy(prototype.send, {
    apply(send, xhr: XMLHttpRequest, args: unknown[]) {
      const request = requests.get(xhr);
      if (!request) return Reflect.apply(send, xhr, args);
      if (request.isPost) sessions.posted(request.url, args[0]);
      whenClear(network, request, () => {
        Reflect.apply(send, xhr, args);
        xhr.addEventListener(
          'loadend',
          network.onDrop(() => xhr.abort()),
          { once: true },
        );
      });
    },
  });
}

function tapFetch(sessions: PollSessions, network: Network): void {
  async function poll(request: PollRequest, start: () => Promise<Response>): Promise<Response> {
    let forget = (): void => undefined;
    let body = '';
    try {
      const response = await new Promise<Response>((resolve, reject) => {
        whenClear(network, request, () => {
          forget = network.onDrop(() => reject(new TypeError('Failed to fetch')));
          start().then(resolve, reject);
        });
      });
      body = await response
        .clone()
        .text()
        .catch(() => '');
      return response;
    } finally {
      forget();
      if (!request.isPost) sessions.polled(request.url, body);
    }
  }

  window.fetch = new Proxy(window.fetch, {
    apply(fetch, self, args: Parameters<typeof window.fetch>) {
      const start = (): Promise<Response> => Reflect.apply(fetch, self, args);
      const request = pollRequest(args[1]?.method, args[0]);
      if (!request) return start();
      if (request.isPost) sessions.posted(request.url, args[1]?.body);
      return poll(request, start);
    },
  });
}
