import type { ExportTarget } from './target';

/** Every target, lightest first: in the test's own process, then in a simulated browser, then in a real one. */
export const TARGETS: ExportTarget[] = [
  // phoenixTest,
];
