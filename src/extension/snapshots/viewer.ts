import browser from 'webextension-polyfill';
import type { SnapshotKey } from '../../replay/snapshot/snapshot';

export function viewerUrl(key: SnapshotKey): string {
  return `${browser.runtime.getURL('src/ui/replay/snapshot.html')}?${new URLSearchParams({ ...key })}`;
}
