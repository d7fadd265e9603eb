import { chromeRecorder } from './chrome-recorder';
import { hound } from './hound';
import { htmldriver, htmldriver04 } from './htmldriver';
import { phoenixTestJsdom } from './jsdom';
import { liveViewTest } from './live-view-test';
import { phoenixTest } from './phoenix-test';
import { phoenixTest02 } from './phoenix-test-0.2';
import { phoenixTestPlaywright } from './phoenix-test-playwright';
import { playwright } from './playwright';
import type { ExportTarget } from '../target';
import { wallaby } from './wallaby';

/** Every target, lightest first: in the test's own process, then in a simulated browser, then in a real one. */
export const TARGETS: ExportTarget[] = [
  phoenixTest,
  liveViewTest,
  phoenixTest02,
  htmldriver,
  htmldriver04,
  phoenixTestJsdom,
  phoenixTestPlaywright,
  wallaby,
  hound,
  playwright,
  chromeRecorder,
];
