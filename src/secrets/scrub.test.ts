import { expect, test } from 'vitest';
import { scrubPatterns } from './scrub';

const TOKEN = 'q3Zx-7Lm0aB_k9TtW2vYc8RdE5nHs1Uo';

test.each(['', '?next=1', ' to log in', '\n', '. Then', '\\"', "'", '<br>'])(
  'a token in a path is removed before %j',
  (rest) => {
    expect(scrubPatterns(`http://localhost/log-in/${TOKEN}${rest}`)).toBe(`http://localhost/log-in/[removed]${rest}`);
  },
);

test.each([
  '/posts/ten-ways-to-test-a-live-view-in-2026',
  '/orders/3f2b8c1e-9a4d-4e7b-8c21-5d6e7f8a9b0c/receipt',
  '/assets/app-3f2b8c1e9a4d4e7b8c215d6e7f8a9b0c.js',
])('%s is kept', (path) => {
  expect(scrubPatterns(path)).toBe(path);
});
