import browser from 'webextension-polyfill';
import { askInParts, PartsReceiver } from '../common/in-parts';
import { messageOf, UserError } from '../common/user-error';

/** A set of messages, each written as the function that answers it. */
type Protocol<Messages> = Record<keyof Messages, (request: never) => unknown>;
type Request<Messages extends Protocol<Messages>, Type extends keyof Messages> = Parameters<Messages[Type]>[0];
type Answer<Messages extends Protocol<Messages>, Type extends keyof Messages> = ReturnType<Messages[Type]>;
type Reply = { value: unknown } | { error: string };

export type Sender = browser.Runtime.MessageSender;

export type Handlers<Messages extends Protocol<Messages>> = {
  [Type in keyof Messages]: (
    request: Request<Messages, Type>,
    sender: Sender,
  ) => Answer<Messages, Type> | Promise<Answer<Messages, Type>>;
};

export interface Channel<Messages extends Protocol<Messages>> {
  /** Asks the worker, or with `tabId` a frame of that tab (the top one unless given). A handler's error is rethrown. */
  send<Type extends keyof Messages & string>(
    type: Type,
    request: Request<Messages, Type>,
    to?: { tabId: number; frameId?: number },
  ): Promise<Answer<Messages, Type>>;
  listen(handlers: Handlers<Messages>, signal?: AbortSignal): void;
}

/** Typed messages under one name. Unless `fromPages` is set, only the extension's own pages and worker are heard. */
export function channel<Messages extends Protocol<Messages>>(name: string, fromPages = false): Channel<Messages> {
  return {
    async send(type, request, to) {
      const post = (body: unknown): Promise<unknown> => {
        const message = { channel: name, type, ...(body as object) };
        return to
          ? browser.tabs.sendMessage(to.tabId, message, { frameId: to.frameId ?? 0 })
          : browser.runtime.sendMessage(message);
      };
      const reply = (await askInParts({ request }, post)) as Reply | undefined;
      if (!reply) throw new Error(`Nothing answered the message "${name}.${type}".`);
      if ('error' in reply) throw new UserError(reply.error);
      return reply.value as Answer<Messages, typeof type>;
    },
    listen(handlers, signal) {
      const parts = new PartsReceiver();
      const listener = (message: unknown, sender: Sender): Promise<unknown> | undefined => {
        const { channel, type = '' } = (message ?? {}) as { channel?: string; type?: string };
        if (channel !== name || !Object.hasOwn(handlers, type) || !(fromPages || isExtension(sender))) return undefined;
        const answer = async (whole: unknown): Promise<Reply> => ({
          value: await handlers[type as keyof Messages]((whole as { request: never }).request, sender),
        });
        return parts.take(message, answer).catch((error: unknown): Reply => ({ error: messageOf(error) }));
      };
      browser.runtime.onMessage.addListener(listener);
      signal?.addEventListener(
        'abort',
        () => browser.runtime?.id && browser.runtime.onMessage.removeListener(listener),
      );
    },
  };
}

/** A content script's sender has its page's URL; the worker's has none when it speaks to a tab. */
function isExtension({ id, url, tab }: Sender): boolean {
  return id === browser.runtime.id && (url ? url.startsWith(browser.runtime.getURL('')) : !tab);
}
