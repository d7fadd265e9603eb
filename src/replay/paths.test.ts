import { expect, test } from 'vitest';
import { isAt, learnIds, visitUrl } from './paths';

const edit = { path: '/products/17/edit?from=list', pattern: '/products/*/edit?from=list' };

test('an address matches whatever its ids, origin and query', () => {
  expect(isAt(edit, 'http://localhost:4002/products/702/edit')).toBe(true);
  expect(isAt(edit, '/products/702')).toBe(false);
  expect(isAt({ path: '/products/17' }, '/products/18')).toBe(false);
});

test('a visit goes to the record that the run made, and leaves equal ids of other tables alone', () => {
  const ids = learnIds(edit, '/products/702/edit');
  expect(visitUrl('/products/17?tab=17', 'http://localhost:4002', ids).href).toBe(
    'http://localhost:4002/products/702?tab=17',
  );
  expect(visitUrl('/orders/17', 'http://localhost:4002', ids).pathname).toBe('/orders/17');
  expect(learnIds(edit, '/orders/702/edit')).toEqual({});
});

test.each(['javascript:alert(1)', ' JavaScript:1', 'file:///tmp/page.html', 'data:text/html,x', 'http://'])(
  '%s is never opened',
  (path) => {
    expect(() => visitUrl(path, 'http://localhost')).toThrow('only web addresses');
  },
);
