import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { maskTokens, maskTokensIn } from './tokens';

const TOKEN = 'q3Zr-8kXb1N_vYw0LpTd5HsMe7JcAg2UoRf9iKxB4nE';

test.each([
  [`/users/log-in/${TOKEN}`, '/users/log-in/*'],
  [
    `http://localhost:4000/users/settings/confirm-email/${TOKEN}?x=1`,
    'http://localhost:4000/users/settings/confirm-email/*?x=1',
  ],
  ['/invite?token=4f9a1c&team=7', '/invite?token=*&team=7'],
  ['/reset?user%5Breset_token%5D=abcdefgh', '/reset?user%5Breset_token%5D=*'],
  ['/unsubscribe/SFMyNTY.g2gDYQFuBgA.mZ1nRk8yQ0b3X', '/unsubscribe/*'],
  ['/share/9b74c9897bac770ffc029102a200c5de', '/share/*'],
  [`/log-in?return_to=%2Finvites%2F${TOKEN}`, '/log-in?return_to=%2Finvites%2F*'],
  [`/callback#access_token=${TOKEN}`, '/callback#access_token=*'],
])('%s is stored as %s', (address, stored) => {
  expect(maskTokens(address)).toBe(stored);
});

test.each([
  '/orders/0b9f6a52-7c1d-4e83-9a55-2f6d0c8e41b7/edit',
  '/orders/01J9ZK3V8Q4T6W2X5Y7B0CDEFG',
  '/users/usr_02tTbTGm1aKm4cXq8VnZ9x',
  '/posts/How-to-Test-LiveView-Apps-in-2024',
  '/docs/PhoenixLiveViewTestHelpers',
  '/pets?after=g3QAAAACdwJpZGEMdwRuYW1lbQAAAARGaWRv',
  '/search?q=quarterly+Sales+report+for+Northern+Europe&sort_key=inserted_at',
  '/log-in?return_to=%2Fadmin%2FQuarterlyReports%2F2024%2FQ3',
])('%s has no token', (address) => {
  expect(maskTokens(address)).toBe(address);
});

test('every token that phx.gen.auth could make is masked', () => {
  const tokens = Array.from({ length: 5000 }, (_, seed) =>
    createHash('sha256').update(String(seed)).digest('base64url'),
  );
  expect(tokens.filter((token) => maskTokens(`/users/log-in/${token}`) !== '/users/log-in/*')).toEqual([]);
});

test("an email's text keeps its words", () => {
  expect(maskTokensIn(`Log in at http://localhost:4000/users/log-in/${TOKEN}. Thanks`)).toBe(
    'Log in at http://localhost:4000/users/log-in/*. Thanks',
  );
});
