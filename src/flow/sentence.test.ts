import { expect, test } from 'vitest';
import { stepSentence } from './sentence';

const target = { name: 'Name' };

test.each([
  [{ type: 'visit', path: '/products' }, 'Visit /products'],
  [{ type: 'fill_in', target, value: 'Widget' }, 'Fill in "Name" with "Widget"'],
  [{ type: 'fill_in', target, value: '' }, 'Clear "Name"'],
  [{ type: 'fill_in', target, value: { $secret: 'password' } }, 'Fill in "Name" with the secret password'],
  [{ type: 'select', target, options: [{ text: 'A' }, { text: 'B' }] }, 'Select "A", "B" from "Name"'],
  [{ type: 'click', target: { name: '', css: '#close' } }, 'Click #close'],
  [
    { type: 'press', key: ' ', modifiers: ['Control'], session: 'bob', tab: 2 },
    'Press Control+Space as "bob" in tab 2',
  ],
  [
    {
      type: 'click_link',
      target: { name: 'Delete', row: { css: 'tr', text: 'Widget', inner: 'a' } },
      dialog: { kind: 'confirm', message: 'Sure?', accepted: false },
    },
    'Click link "Delete" in row "Widget" and dismiss "Sure?"',
  ],
  [
    { type: 'refute_has', selector: 'tr', at: 2, text: 'A', exact: true },
    'Expect no tr at position 2 with exactly "A"',
  ],
  [{ type: 'assert_has', selector: 'tr', count: 0 }, 'Expect 0 × tr'],
  [{ type: 'assert_path', path: '/p', query: { 't[]': ['a', 'b'] } }, 'Expect the path to be /p?t[]=a&t[]=b'],
  [{ type: 'fill_in', target, value: 'a\r\n\u2028b\u202Ec\0' }, 'Fill in "Name" with "a bc "'],
  [{ type: 'check', target: { name: '😀'.repeat(500) } }, `Check "${'😀'.repeat(79)}…"`],
])('sentence %#', (step, sentence) => expect(stepSentence({ id: 's', ...step })).toBe(sentence));
