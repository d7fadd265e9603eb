import { chromeRecorder } from './chrome-recorder';
import { hound } from './hound';
import { htmldriver, htmldriver04 } from './htmldriver';
import { phoenixTestJsdom } from './jsdom';
import { phoenixTest } from './phoenix-test';
import { phoenixTestPlaywright } from './phoenix-test-playwright';
import { playwright } from './playwright';
import type { ExportTarget } from './target';
import { wallaby } from './wallaby';

/** Every target, lightest first: in the test's own process, then in a simulated browser, then in a real one. */
export const TARGETS: ExportTarget[] = [
  phoenixTest,
  htmldriver,
  htmldriver04,
  phoenixTestJsdom,
  phoenixTestPlaywright,
  wallaby,
  hound,
  playwright,
  chromeRecorder,
];
