import browser from 'webextension-polyfill';
import type { Recording } from '../storage/recording-state';

const BADGES = {
  recording: { text: 'REC', color: '#c5221f', title: 'Plume is recording' },
  asserting: { text: '✓', color: '#0b57d0', title: 'Plume is picking an element to assert on' },
  paused: { text: 'II', color: '#5f6368', title: 'Plume is paused' },
  off: { text: '', color: '#5f6368', title: 'Plume' },
};

/** The badge is set by tab, so that a page that Plume cannot record never looks recorded. */
export async function showBadges(recording: Recording | undefined, tabs?: browser.Tabs.Tab[]): Promise<void> {
  const show = async ({ id: tabId, url = '' }: browser.Tabs.Tab): Promise<void> => {
    const isOn = recording && URL.canParse(url) && recording.origins.includes(new URL(url).origin);
    const { text, color, title } =
      BADGES[!isOn ? 'off' : recording.paused ? 'paused' : recording.asserting ? 'asserting' : 'recording'];
    await browser.action.setBadgeText({ tabId, text });
    await browser.action.setBadgeBackgroundColor({ tabId, color });
    await browser.action.setTitle({ tabId, title });
  };
  // A tab can close at any moment.
  await Promise.allSettled((tabs ?? (await browser.tabs.query({}))).map(show));
}
