import type { ReactElement } from 'react';
import browser from 'webextension-polyfill';
import { Button } from '../shared/button';
import { Notice } from '../shared/notice';
import { useBrowser } from '../state/browser-state';
import { attempt } from '../state/toast';

/** Says what Plume cannot record in the tab beside it, and offers the permission that would change that. */
export function TabNotice({ onlyIfPermittable = false }): ReactElement | null {
  const status = useBrowser((state) => state.tab?.status);
  if (!status || (onlyIfPermittable && (status.recordable || !status.permit))) return null;
  if (status.recordable) {
    if (!status.foreignFrames.length) return null;
    return <Notice>Plume cannot record inside frames from another site: {status.foreignFrames.join(', ')}.</Notice>;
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
