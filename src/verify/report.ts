/** What verifying one flow came to, in words. It holds text from pages and rows, so show it only as text. */
export interface FlowReport {
  name: string;
  passed: boolean;
  /** `message` is ExUnit's. */
  failure?: { stepId?: string; place: string; message: string };
  /** What Plume changed or left out. */
  notes: string[];
  /** The faults under which the test fails, and those that bear on the flow but under which it still passes. */
  catches: string[];
  misses: string[];
  /** What the test asserts beyond the page. */
  checks: string[];
}
