import { fromPlayer } from './messages';

const ASK_MS = 300;

/** Knows when this document was shown, and whether it is on its way out. */
export class Departure {
  shownAt = Date.now();
  #leavingSince: number | undefined;
  #askedAt = 0;

  constructor(signal: AbortSignal) {
    const onNavigate = ({ destination, downloadRequest }: NavigateEvent): void => {
      const isLoad = !destination.sameDocument && downloadRequest === null && /^(?:https?:|$)/.test(destination.url);
      if (isLoad) this.#leavingSince = this.#askedAt = Date.now();
    };
    const onShown = ({ persisted, isTrusted }: PageTransitionEvent): void => {
      if (!persisted || !isTrusted) return;
      this.shownAt = Date.now();
      this.#leavingSince = undefined;
    };
    navigation.addEventListener('navigate', onNavigate, { signal });
    addEventListener('pageshow', onShown, { capture: true, signal });
  }

  /** An answer that is a download, or empty, ends the navigation with no event. Only the tab's state shows that. */
  isLeaving(): boolean {
    const since = this.#leavingSince;
    if (since !== undefined && Date.now() - this.#askedAt > ASK_MS) {
      this.#askedAt = Date.now();
      const learn = (isLoading: boolean): void => {
        if (!isLoading && this.#leavingSince === since) this.#leavingSince = undefined;
      };
      fromPlayer.send('isLoading', null).then(learn, () => undefined);
    }
    return since !== undefined;
  }
}
