import type { ReactElement } from 'react';
import browser from 'webextension-polyfill';
import { Button } from '../shared/button';
import { Notice } from '../shared/notice';
import { useBrowser } from '../state/browser-state';
import { attempt } from '../state/toast';

/** Says what Plume cannot record in the tab beside it, and offers the permission that would change that. */
export function TabNotice({ onlyIfPermittable = false }): ReactElement | null {
  const status = useBrowser((state) => state.tab?.status);
  if (status?.recordable && status.isBlind) {
    return (
      <Notice tone="warning">
        This page connected before Plume could watch it. A new recording reloads it; to go on with a flow, reload it
        yourself.
      </Notice>
    );
  }
  if (!status || (onlyIfPermittable && (status.recordable || !status.permit))) return null;
  if (status.recordable) {
    if (!status.otherSiteFrames.length) return null;
    return <Notice>Plume cannot record inside frames from another site: {status.otherSiteFrames.join(', ')}.</Notice>;
  }
  const origins = status.permit;
  return (
    <Notice tone="warning">
      {status.reason}
      {origins && (
        <Button onClick={() => attempt(() => browser.permissions.request({ origins }))}>
          Allow Plume on this site
        </Button>
      )}
    </Notice>
  );
}
