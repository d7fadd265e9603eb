import type { Resident } from '../page/resident';
import { fromPlayer } from './messages';

const ASK_MS = 300;

/** Knows whether this document is on its way out. */
export class Departure {
  #leavingSince: number | undefined;
  #askedAt = 0;

  constructor(resident: Resident) {
    const onNavigate = ({ destination, downloadRequest }: NavigateEvent): void => {
      const isLoad = !destination.sameDocument && downloadRequest === null && /^(?:https?:|$)/.test(destination.url);
      if (isLoad) this.#leavingSince = this.#askedAt = Date.now();
    };
    navigation.addEventListener('navigate', onNavigate, { signal: resident.signal });
    resident.onShown(() => (this.#leavingSince = undefined));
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
