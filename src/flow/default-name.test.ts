import { expect, test } from 'vitest';
import { nameAfterMainAction } from './default-name';

const on = (path, pattern) => ({ page: { path, pattern, live: true } });
const click = (name, events, more = {}) => ({
  type: 'click_link',
  events,
  ...on('/products'),
  ...more,
  target: { name, ...more.target },
});
const sends = (name) => [{ type: 'click', name, params: {} }];
const inRow = { target: { row: { css: 'tr', text: 'Oak shelf' } } };
const message = { type: 'assert_has', selector: 'p', text: 'Done', about: { kind: 'message' } };
const edit = [
  click('Edit', [{ type: 'navigate', path: '/products/7/edit' }], inRow),
  { type: 'fill_in', target: { name: 'Price' }, value: '9', events: [] },
  click('Save Product', [{ type: 'submit', name: 'save', fields: { 'product[price]': '9' } }], on('/products/7/edit')),
];
const login = [
  { type: 'fill_in', target: { name: 'Password' }, value: { $secret: 'password' } },
  click(
    'Log in',
    [{ type: 'request', method: 'post', path: '/log-in', fields: { password: { $secret: 'password' } } }],
    on('/log-in'),
  ),
];
const sort = click('Price', [{ type: 'patch', path: '/products?sort=price' }], {
  lands: { path: '/products?sort=price' },
});

test.each([
  ['edit product', edit],
  ['edit product', [...edit, click('Back', [{ type: 'navigate', path: '/' }])]],
  ['delete product', [click('Delete', sends('delete'), inRow), message, click('Close', sends('close'))]],
  ['toggle product', [click('', sends('toggle'), inRow)]],
  ['open product', [click('Oak shelf', [{ type: 'navigate', path: '/products/7' }], inRow)]],
  ['borrow book', [click('Borrow', sends('borrow'), on('/books/7', '/books/*'))]],
  [
    'filter products',
    [{ type: 'select', target: { name: 'Genre' }, events: [{ type: 'change', name: 'filter' }], ...on('/products') }],
  ],
  ['sort products', [...login, sort]],
  ['log in', login],
  ['in den korb', [click('In den Korb!', sends('add'))]],
  [undefined, [{ type: 'visit', path: '/', events: [] }]],
])('a flow is named %s', (name, steps) => {
  expect(nameAfterMainAction({ steps }, [])).toBe(name);
});

test('a name that is taken gets a number', () => {
  expect(nameAfterMainAction({ steps: edit }, ['edit product'])).toBe('edit product 2');
});
