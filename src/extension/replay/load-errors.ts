import { UserError } from '../../common/user-error';

/** Follows why a tab's latest request for a page failed, which its error page does not tell an extension. */
export class LoadErrors {
  #latest: string | undefined;

  /** A listener costs each request of the tab a little, so one is added only for an app on https. */
  constructor(tabId: number, isSecure: boolean, signal: AbortSignal) {
    if (!isSecure) return;
    const note = ({ error }: { error: string }): void => void (this.#latest = error);
    const { onErrorOccurred } = chrome.webRequest;
    onErrorOccurred.addListener(note, { tabId, urls: ['https://*/*'], types: ['main_frame'] });
    signal.addEventListener('abort', () => onErrorOccurred.removeListener(note));
  }

  get isCertificate(): boolean {
    return this.#latest?.includes('ERR_CERT_') ?? false;
  }

  explain(url: string): UserError {
    if (this.isCertificate)
      return new UserError(
        `Chrome does not trust the certificate of ${new URL(url).origin} (${this.#latest}). Trust it on this computer, or go on from Chrome's warning when a replay in the editor shows it.`,
      );
    const advice = this.#latest?.includes('ERR_SSL_')
      ? 'Does the app serve https on that port?'
      : 'Is the app running?';
    return new UserError(`Could not open ${url}. ${advice}`);
  }
}
