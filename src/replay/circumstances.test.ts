import { expect, test } from 'vitest';
import { inLightOf } from './circumstances';
import { plainFailure } from './command';

const failure = { ...plainFailure('The element is hidden.'), repairs: [{ summary: 'another', step: {} }] };
const explain = (circumstances: object, ...paths: string[]) =>
  inLightOf(
    failure,
    { path: '/entrar?next=1', isHidden: false, hasLoginForm: false, ...circumstances },
    { expected: paths.map((path) => ({ path })), advice: 'Log in.' },
  );

test('a window that stayed hidden is named, and nothing is proposed', () => {
  expect(explain({ isHidden: true })).toMatchObject({
    message: expect.stringMatching(/minimised or covered.*The element is hidden\.$/),
    repairs: [],
  });
});

test('a login page is the cause only where the recording was on another page', () => {
  expect(explain({ hasLoginForm: true }, '/orders').message).toContain('/entrar, in place of /orders. Log in.');
  expect(explain({ hasLoginForm: true }, '/orders', '/entrar')).toBe(failure);
  expect(explain({ hasLoginForm: true })).toBe(failure);
  expect(explain({}, '/orders')).toBe(failure);
});
