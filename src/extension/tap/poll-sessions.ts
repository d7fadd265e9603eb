import { objectOf } from '../../common/json';
import {
  endsPollSession,
  framesOfPost,
  hasPollToken,
  POLL_NEW_SESSION,
  readPollResponse,
  withoutPollToken,
} from '../../wire/frames/transport';
import { type Emit, openReporter, type Reporter } from './reporter';

interface Session {
  reporter: Reporter;
  /** Frames that were reported when the page sent them, and whose POST is still to come. */
  early: string[];
}

/** Turns long-poll requests into connections and frames. */
export class PollSessions {
  #sessions = new Map<string, Session>();

  constructor(private readonly emit: Emit) {}

  posted(url: string, body: unknown): void {
    const session = this.#sessions.get(withoutPollToken(url));
    if (!session || typeof body !== 'string') return;
    for (const frame of framesOfPost(body)) {
      if (frame === session.early[0]) session.early.shift();
      else session.reporter.frame('sent', frame);
    }
  }

  /** A request that failed has an empty body. */
  polled(url: string, body: string): void {
    const key = withoutPollToken(url);
    const response = readPollResponse(body);
    if (endsPollSession(response)) {
      this.#sessions.get(key)?.reporter.close();
      this.#sessions.delete(key);
    }
    if (response.status === POLL_NEW_SESSION && !hasPollToken(url)) {
      const session = { reporter: openReporter(this.emit, key, 'longpoll'), early: [] };
      this.#sessions.set(key, session);
      reportSendsEarly(key, session);
    }
    for (const frame of response.frames) this.#sessions.get(key)?.reporter.frame('received', frame);
  }
}

/**
 * Phoenix posts a frame from a timer, after the DOM event that caused it is over. Where the app exposes
 * `window.liveSocket`, as generated apps do, the frame can be reported while that event still runs.
 */
function reportSendsEarly(url: string, session: Session): void {
  const transport = objectOf(objectOf(objectOf(Reflect.get(window, 'liveSocket')).socket).conn);
  const { send, pollEndpoint } = transport;
  if (typeof send !== 'function' || typeof pollEndpoint !== 'string') return;
  if (URL.parse(pollEndpoint, document.baseURI)?.href !== url) return;
  const value = new Proxy(send, {
    apply(target, self, args: unknown[]) {
      if (typeof args[0] === 'string') {
        session.early.push(args[0]);
        session.reporter.frame('sent', args[0]);
      }
      return Reflect.apply(target, self, args);
    },
  });
  Reflect.defineProperty(transport, 'send', { value, configurable: true, writable: true });
}
