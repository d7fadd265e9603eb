import { QUIET_BROWSER_ARGS } from '../../src/cli/find-browser';

/**
 * Each window otherwise renders its toolbar's popups as web pages, which costs a quarter of a short test's time.
 * This takes the place of Playwright's own list, so it repeats those of its entries that tests depend on.
 */
export const LEAN_WINDOWS = `--disable-features=${[
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'PreloadTopChromeWebUI', 'InitialWebUI'],
  ...['AvoidUnnecessaryBeforeUnloadCheckSync', 'DestroyProfileOnBrowserClose', 'PaintHolding', 'HttpsUpgrades'],
  ...['HttpsFirstBalancedModeAutoEnable', 'MediaRouter', 'OptimizationHints', 'NetworkTimeServiceQuerying'],
  ...['AimEnabled', 'PreconnectToSearch', 'LensOverlay'],
].join()}`;

/** For a browser that a test starts without the extension. */
export const PLAIN_BROWSER_ARGS = [...QUIET_BROWSER_ARGS, LEAN_WINDOWS];
