import { expect, test } from 'vitest';
import { applyUpdate } from './apply-edits';
import { replaceMentions } from './mentions';

const flow = (sure, doubtful) => [
  { id: 'a', type: 'assert_has', selector: 'td', text: sure, suggested: true },
  { id: 'b', type: 'assert_has', selector: 'p', text: `Saved ${doubtful}.`, suggested: true },
  { id: 'c', type: 'assert_has', selector: 'td', text: doubtful },
  { id: 'd', type: 'assert_has', selector: 'td', text: 'Widgets', domText: 'WIDGETS' },
  { id: 'e', type: 'assert_path', path: '/Widget', query: { q: sure }, suggested: true },
  {
    id: 'f',
    type: 'click_link',
    target: {
      name: doubtful,
      row: { css: 'tr', text: sure },
      locator: { kind: 'row', within: `tr:lexbor-contains("${sure}")`, text: doubtful },
    },
  },
  { id: 'g', type: 'fill_in', target: { name: 'Name' }, value: 'Widget' },
  { id: 'h', type: 'assert_has', selector: 'td', text: 'Widget', suggested: true },
];

function replaced(sure) {
  const steps = flow('Widget', 'Widget');
  const edits = replaceMentions(steps, 'Widget', '$& 2', sure);
  return steps.map((step) => edits.filter(({ id }) => id === step.id).reduce(applyUpdate, step));
}

test('rows and suggestions surely follow a changed value', () => {
  expect(replaced(true)).toEqual(flow('$& 2', 'Widget'));
});

test('on request every mention does', () => {
  expect(replaced(false)).toEqual(flow('$& 2', '$& 2'));
});
