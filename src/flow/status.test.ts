import { expect, test } from 'vitest';
import type { ActionStep } from './step';
import { isExpectedStatus } from './status';

const step = (method: string, status?: number) =>
  ({
    type: 'click_button',
    status,
    events: [{ type: 'request', method, path: '/orders' }],
    lands: { path: '/orders', live: false, by: 'load' },
  }) as ActionStep;

test.each([
  ['post', 200, 403, false],
  ['post', undefined, 403, false],
  ['get', 200, 404, false],
  ['get', 403, 200, false],
  ['get', 500, 500, false],
  ['get', 200, 304, true],
  ['post', 403, 403, true],
  ['post', undefined, 422, true],
  ['get', undefined, 404, true],
])('a %s recorded with %s and answered with %s passes: %s', (method, recorded, status, passes) => {
  expect(isExpectedStatus(step(method, recorded), status)).toBe(passes);
});
