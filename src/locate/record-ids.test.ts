import { expect, test } from 'vitest';
import { livePage } from './testing/page';

test.each([
  ['/products/17/edit', '/products/*/edit'],
  ['/posts/17-hello-world', '/posts/*'],
  ['/u/0b0e2f8a-7c1d-4e5f-9a6b-3c2d1e0f9a8b', '/u/*'],
  ['/users/confirm/Zk3x9QpL0aB7cD2e', '/users/confirm/*'],
  ['/items?category_id=4&page=2', '/items?category_id=*&page=2'],
  ['/items?filter%5Bowner_id%5D=4', '/items?filter%5Bowner_id%5D=*'],
  ['/archive/2031/03', undefined],
  ['/wizard/step/2', undefined],
  ['/api/v2/oauth2', undefined],
  ['/docs/confirmDeleteAccountModalButton', undefined],
])('the pattern of %s is %s', (path, pattern) => {
  expect(livePage('').ids.pattern(path)).toBe(pattern);
});

test('learns ids from DOM ids, values, commands, links and options', () => {
  const { ids } =
    livePage(`<p id="row-11" phx-value-user-id="12" phx-click='[["push",{"event":"a","value":{"id":13,"n":99}}]]'></p>
    <a href="/x/14">x</a><select name="a[owner_id]"><option value="15"></select><p phx-value-id="billing" phx-value-seats="98"></p>`);
  expect(['11', '12', '13', '14', '15', '98', '99', 'billing'].filter((value) => ids.has(value))).toEqual([
    '11',
    '12',
    '13',
    '14',
    '15',
  ]);
});

test.each([
  ['<select name="f[owner]"><option value="3">Ann</option></select>', 'owner', true],
  ['<label><input type="checkbox" name="tags[]" value="3"> Sale</label>', 'tags', true],
  ['<select name="owner"><option value="3">Ann</option></select>', 'other', false],
  ['<select name="beds"><option value="3">3 beds</option></select>', 'beds', false],
  ['<select name="birth_month"><option value="3">March</option></select>', 'birth_month', false],
  ['<label>Age <input name="age" value="3"></label>', 'age', false],
])('in %s, 3 under %s may be a record: %s', (html, name, expected) => {
  expect(livePage(html).ids.isChoice(name, '3')).toBe(expected);
});

test("a process or a reference in a query is one run's, and a version is not", () => {
  const { ids } = livePage('');
  expect(ids.pattern('/d?info=PID%3C0.412.0%3E&job=Job%282.311.0%29&v=1.2.3')).toBe('/d?info=*&job=*&v=1.2.3');
});
