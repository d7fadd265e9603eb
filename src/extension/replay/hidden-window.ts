import { fromPlayer } from './messages';

// A page whose window is minimised or covered gets no animation frames, in which LiveView's JS commands take effect.

/** Most steps need no frame and are done by then, so their window can stay where the person put it. */
const STALL_MS = 700;

/** Has the window brought forward if a step takes long while the page is hidden. */
export async function withWindowShown<Result>(playing: Promise<Result>): Promise<Result> {
  const show = (): unknown => document.hidden && fromPlayer.send('show', null).catch(() => undefined);
  const timer = setInterval(show, STALL_MS);
  try {
    return await playing;
  } finally {
    clearInterval(timer);
  }
}
