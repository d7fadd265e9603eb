import { expect, test } from 'vitest';
import { slugOf, titlesOf, webModuleOf } from './names';

test.each(['my_app', ':my_app', 'MyApp', 'MyAppWeb', 'my_app_web', ' my-app '])(
  '%j names the module MyAppWeb',
  (app) => {
    expect(webModuleOf(app)).toBe('MyAppWeb');
  },
);

test('an app name that is no module name is refused', () => {
  expect(() => webModuleOf('Shop; System.halt')).toThrow('Give one like my_app');
});

test.each([
  ['Edit a product', 'edit_a_product'],
  ["Créer l'été", 'creer_lete'],
  ['2FA login test', 'flow_2_fa_login'],
  ['', 'flow'],
])('the flow %j is the file %s', (name, slug) => {
  expect(slugOf(name)).toBe(slug);
});

test('names in other scripts get files of their own', () => {
  expect(slugOf('登录')).not.toBe(slugOf('注册'));
});

test('titles differ, and fit in an atom', () => {
  expect(titlesOf(['Log in', 'log in', 'API key', '🎉'.repeat(99)])).toEqual([
    'log in',
    'log in (2)',
    'API key',
    '🎉'.repeat(30),
  ]);
});
