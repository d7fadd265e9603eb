import { expect, test } from 'vitest';
import { parseWebUrl } from './url';

test.each([
  ['localhost:4000/products', 'http://localhost:4000/products'],
  [':4000', 'http://localhost:4000/'],
  [' app.localhost ', 'http://app.localhost/'],
  ['127.0.0.1:4000?a=1', 'http://127.0.0.1:4000/?a=1'],
  ['staging.example.com/a', 'https://staging.example.com/a'],
  ['http://example.com', 'http://example.com/'],
])('%s is %s', (typed, href) => {
  expect(parseWebUrl(typed).href).toBe(href);
});

test.each(['', '/products', 'javascript:alert(1)', 'file:///a', 'two words'])('%j is refused', (typed) => {
  expect(() => parseWebUrl(typed)).toThrow(/not a web address/);
});
