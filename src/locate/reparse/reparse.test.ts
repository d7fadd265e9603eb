import fc from 'fast-check';
import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { fill } from './reparse';

const { document } = new JSDOM().window;

/** Fills a new container with each text in turn, from the one before, and checks it against a whole parse. */
function fillInTurn(texts) {
  let earlier;
  return texts.map((html) => {
    const [container, whole] = [document.createElement('div'), document.createElement('div')];
    const before = earlier?.element.innerHTML;
    const { parsed, changed } = fill(container, html, earlier);
    whole.innerHTML = html;
    expect(container.innerHTML, `${html} after ${earlier?.outline.html}`).toBe(whole.innerHTML);
    expect(container.isEqualNode(whole)).toBe(true);
    expect(earlier?.element.innerHTML).toBe(before);
    earlier = parsed;
    return changed === 'all' ? changed : changed.deep.map((element) => element.outerHTML);
  });
}

const row = (name) => `<tr id="${name}"><td>${name}</td></tr>`;
const page = (count, ...names) =>
  `<main><p>${count}</p> <table><tbody>\n${names.map(row).join('\n')}\n</tbody></table></main>`;

test('only what has changed is parsed, in however many places', () => {
  const pages = [page(2, 'a', 'b'), page(3, 'c', 'a', 'b'), page(2, 'b', 'c'), page(2, 'b', 'c')];
  expect(fillInTurn(pages)).toEqual(['all', ['<p>3</p>', row('c')], ['<p>2</p>'], []]);
});

test.each([
  '<p><div>a</div></p>',
  '<div><li><div><li></li></div></li></div>',
  '<form><div><form></form></div></form>',
  '<table><tbody><div>a</div></tbody></table>',
  '<table><tbody>a</tbody></table>',
  '<b>a',
  '<div/>',
  'a < b',
  '</div>',
])('%s, which the parser mends, comes out as in a whole parse', (odd) => {
  const around = (html) => `<div><form><div>${html}</div><i>z</i></form>${html}<table><tbody></tbody></table></div>`;
  fillInTurn([around('a'), around(odd), around(odd + odd), around('a')]);
});

test('any run of small edits gives what a whole parse gives', () => {
  const tag = fc.constantFrom(...'div div div section ul form table tbody tr td li p a b pre svg template'.split(' '));
  const leaf = fc.constantFrom(
    'a',
    ' ',
    '\n',
    'b &amp; c',
    '<br>',
    '<input value=">">',
    '<!-- <p> -->',
    '<textarea><b></textarea>',
  );
  const edit = fc.record({ at: fc.nat(), tag: fc.option(tag, { freq: 3 }), leaf, removes: fc.nat(5), id: fc.nat(3) });
  let copied = 0;
  const property = fc.property(fc.array(edit, { minLength: 10, maxLength: 30 }), (edits) => {
    const lists = [[]];
    const print = (list) =>
      list.map((node) => node.text ?? `<${node.tag} id="${node.id}">${print(node.list)}</${node.tag}>`).join('');
    const texts = edits.map(({ at, tag, leaf, removes, id }) => {
      const list = lists[at % lists.length];
      const node = tag ? { tag, id, list: [] } : { text: leaf };
      if (tag) lists.push(node.list);
      list.splice((at >> 8) % (list.length + 1), Number(removes === 0), node);
      return print(lists[0]);
    });
    copied += fillInTurn(texts).filter((changed) => changed !== 'all').length;
  });
  fc.assert(property, { seed: 13, endOnFailure: true, numRuns: Number(process.env.RUNS ?? 40) });
  expect(copied).toBeGreaterThan(100);
});
