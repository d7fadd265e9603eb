import type { TestView } from '../locate/test-view';
import type { SocketEvent } from '../wire/frames/events';
import type { Acted, Command } from './command';
import type { Moment } from './snapshot/snapshot';

export type Win = Window & typeof globalThis;

export interface DialogAnswer {
  accepted: boolean;
  text?: string;
}

/** What the page asked of the browser while the player answered for it. */
export interface PageCalls {
  dialogs: number;
  opens?: string;
}

/** All that the player needs from the extension. */
export interface PlayerHost {
  window: Win;
  /** The page as PhoenixTest would see it now. */
  view(): TestView;
  /** Hands over the traffic so far, then each event as it comes. */
  listenToSocket(handler: (event: SocketEvent) => void): void;
  dropSocket(): void;
  /** When this document was loaded, or came back from the back-forward cache. */
  shownAt(): number;
  /** The browser has begun to load another document into this tab. */
  isLeaving(): boolean;
  /** Answers the dialogs of the page and of `inner` from now on. The result counts them as they come. */
  answerDialogs(answer: DialogAnswer, inner?: Document): PageCalls;
  noteActed(acted: Acted): Promise<void>;
  /** Keeps the page as it is, with these elements marked. */
  snapshot(command: Command, marked: Element[], moment: Moment): void;
}
