import { describe, expect, test } from 'vitest';
import { flash, list, rowOf, suggested, table } from './testing/suggested';

describe('a message', () => {
  test.each([
    ['Saved', 'Saved'],
    ['Success!</p><p>Product updated', 'Product updated'],
    ['Saved</p><p>12:04', 'Saved'],
    ['Deleted <b>Oak shelf</b> for good', 'Deleted Oak shelf for good'],
    ['Ordered 3 boxes', 'Ordered 3 boxes'],
    ['Paid 1 250,00 € today', 'Paid 1 250,00 € today'],
    ['Saved at 12:04:31', 'Saved at'],
    ['Due 3 March 2031, as agreed', 'as agreed'],
    ['Order #17 was placed', 'was placed'],
    ['Order 1042 was placed', 'was placed'],
    ['Your key is 9f8e7d6c5b4a3f2e', 'Your key is'],
  ])('%s is asserted as %s', (html, text) => {
    expect(suggested('', flash(html))).toEqual([`has #flash-info "${text}"`]);
  });

  test('keeps a count that equals an id, unless the step sent or made that id', () => {
    const rows = table([2, 'Teapot'], [3, 'Kettle']);
    const after = flash('Ordered 3 boxes') + rows;
    expect(suggested(rows, after, { sentIds: ['2'] })).toEqual(['has #flash-info "Ordered 3 boxes"']);
    expect(suggested(rows, after, { sentIds: ['3'] })).toEqual(['has #flash-info "Ordered"']);
    expect(suggested(table([2, 'Teapot']), after)[0]).toBe('has #flash-info "Ordered"');
  });

  test('that an id cuts in two keeps the amount too', () => {
    expect(suggested('', flash('We have sent out order #17, paid $9.00'))).toEqual([
      'has #flash-info "We have sent out order"',
      'has #flash-info "paid $9.00"',
    ]);
  });

  test('has a sign of what it claims beside it', () => {
    expect(suggested('<button>Follow</button>', `${flash('Done')}<button>Leave</button>`).at(-1)).toBe(
      'has button "Leave"',
    );
  });

  test('is not a standing notice or a hidden flash of a new page', () => {
    const after = `<div class="alert">Local mail.</div><p id="flash-offline" hidden>Offline</p>${flash('Sent')}`;
    expect(suggested('', after, { moved: true, to: '/in' })).toEqual(['path /in', 'has #flash-info "Sent"']);
  });

  test('that a twin shows already is sought in its own place', () => {
    const [before, after] = ['', 'Held'].map((text) => `<p role="status">${text}</p><p role="status">Held</p>`);
    expect(suggested(before, after)).toEqual(['has p:nth-child(1) "Held"']);
  });
});

const form = (inner) => `<form id="f" action="/f" method="post">${inner}</form>`;
const columns = (todo, done) => `<section><h2>To do</h2>${todo}</section><section><h2>Done</h2>${done}</section>`;
const tabs = (first) => `<b id="a" aria-selected="${first}">A</b><b id="b" aria-selected="${!first}">B</b>`;

test.each([
  [
    'every error',
    form(''),
    form('<p class="error">is taken</p><p class="error">zu kurz</p>'),
    ['has #f p "is taken"', 'has #f p "zu kurz"'],
  ],
  ['an error with no class', form(''), form('<p>För stor</p>'), ['has #f p "För stor"']],
  ['a counter, exactly', '<h2>Likes: 1</h2>', '<h2>Likes: 2</h2>', ['has h2 "Likes: 2"!']],
  ['a long counter', '<p>1204 views</p>', '<p>1205 views</p>', ['has p "1205 views"!']],
  ['a number with its words', '<p>Total: <b>1</b></p>', '<p>Total: <b>2</b></p>', ['has p "Total: 2"!']],
  [
    'each of a few totals',
    '<p>Net $1.00</p><p>Sum $2.00</p>',
    '<p>Net $3.00</p><p>Sum $4.00</p>',
    ['has p "Net $3.00"!', 'has p "Sum $4.00"!'],
  ],
  [
    'a new part by its heading and its result',
    '',
    '<div><p>Hi</p><h2>Quote</h2><p>Thanks</p><p>Costs $9.50</p></div>',
    ['has h2 "Quote"', 'has p "Costs $9.50"!'],
  ],
  ['a new form', '<h1>A</h1>', '<h1>A</h1><form><label>Name <input></label></form>', ['has form']],
  ["a control's new name", '<button>Play</button>', '<button>Pause</button>', ['has button "Pause"']],
  ['the tab that is now chosen', tabs(true), tabs(false), ["has #b[aria-selected='true']"]],
  [
    'a card in another column',
    columns('<p>Ant</p>', ''),
    columns('', '<p>Ant</p>'),
    ['has section:has(> h2:text("Done")) "Ant"'],
  ],
  [
    'a closed form, between two guards',
    `<h1>Notes</h1>${form('')}`,
    '<h1>Notes</h1>',
    ['before #f', 'no #f', 'after h1 "Notes"'],
  ],
  [
    'nothing in an ignored element',
    '<p id="p" phx-update="ignore">Old</p>',
    '<p id="p" phx-update="ignore">New</p>',
    [],
  ],
  ['nothing for a clock', '<p>12:00:01</p>', '<p>12:00:02</p>', []],
  ['nothing for a class', '<p id="a" class="x">Ant</p>', '<p id="a" class="active">Ant</p>', []],
  ['nothing for a box', '<div></div>', '<div></div><div></div>', []],
  ['nothing that was true before', flash('Saved'), flash('Saved'), []],
])('%s', (_, before, after, expected) => {
  expect(suggested(before, after)).toEqual(expected);
});

test('a menu that the test has just seen open is refuted when it closes', () => {
  const pages = ['<ul role="menu"><li>Sort</li></ul>', flash('Done')];
  const asserted = [{ type: 'assert_has', selector: "[role='menu'] li", text: 'Sort' }];
  expect(suggested(...pages)).toEqual(['has #flash-info "Done"']);
  expect(suggested(...pages, { asserted })).toContain(`no [role='menu'] li "Sort"`);
});

test('a line of a nested form comes by its field, and goes by its value', () => {
  const line = (value, index) =>
    `<div><label>Item <input id="i_${index}_n" name="i[${index}][n]" value="${value}"></label></div>`;
  const [one, two, last] = [['Flour'], ['Flour', 'Sugar'], ['Sugar']].map((values) => form(values.map(line).join('')));
  expect(suggested(one, two)).toEqual(['has #i_1_n']);
  expect(suggested(two, last)).toEqual(['before input =Flour', 'no input =Flour', 'after #f label "Item"']);
});

test("a field's own value is no effect, but a box that the server ticks on a click is", () => {
  const page = (on) => `<input id="q" value="${on}"><input id="c" type="checkbox" ${on}>`;
  expect(suggested(page(''), page('checked'), { field: 'live' })).toEqual([]);
  expect(suggested('<input type="hidden" name="seat">', '<input type="hidden" name="seat" value="B">')).toEqual([]);
  expect(suggested(page(''), page('checked'))).toEqual(['has #c checked']);
});

test('an error of a controller form is found on the page that comes back', () => {
  const options = { loads: true, from: '/f/new', to: '/f' };
  expect(suggested(form(''), `<p>Help</p>${form('<p>manque</p>')}`, options)).toEqual(['path /f', 'has #f p "manque"']);
});

test('a title is asserted where nothing else has changed', () => {
  const layout = (title) => ({ title, layout: `<title>${title} · Shop</title>` });
  expect(suggested('', '', layout('Tea & cakes'))).toEqual(['has title "Tea"']);
  expect(suggested('', '<p>Saved</p>', layout('Tea'))).toEqual(['has p "Saved"']);
});

test.each([
  ['/products/17/edit', '/products/*/edit'],
  ['/?tab=files', '/ {"tab":"files"}'],
  ['/search?user_id=17&q=a', '/search'],
  ['/issues/ENG-4/edit', '/issues/*/edit'],
  ['/boards/NCXwCzO', '/boards/*'],
  ['/posts/hello-world-17', '/posts/*'],
  ['/v2/2fa/step-3/caf%C3%A9', '/v2/2fa/step-3/caf%C3%A9'],
  ['/audit?after=abc&first=2', '/audit'],
  ['/audit?p=ZzNRQUFBQUJkd0pwWkdJMzYx', '/audit'],
])('the path %s', (to, expected) => {
  expect(suggested('', '', { to })).toEqual([`path ${expected}`]);
});

test("a file's name is asserted without its progress", () => {
  expect(suggested('', '<p>cat.txt 0%</p>', { typed: ['cat.txt'] })).toEqual(['has p "cat.txt"']);
});

describe('saved values', () => {
  const saved = (values, held = values) => ({ moved: true, from: '/edit', to: '/', entered: { values, held } });

  test.each([
    ['21', '$21.00'],
    ['1200.5', '1,200.50'],
    ['1200.5', '1.200,50 kr'],
    ['On hold', 'on_hold'],
    ['B', 'Seat B'],
    ['2019-04-04', '2019-04-04'],
    ['2019-04-07', 'April 7, 2019'],
  ])("%s is sought as %s in its own record's row", (value, shown) => {
    const after = table([701, 'Teapot', shown], [702, 'Kettle', shown]);
    expect(suggested('', after, saved([value], ['Kettle', value]))).toEqual([
      'path /',
      `has ${rowOf('Kettle')} td "${shown}"!`,
    ]);
  });

  test('are all asserted, and the name by the row that they are sought in', () => {
    const after = flash('Created') + table([701, 'Teapot', 5, 'Tin'], [702, 'Kettle', 9, 'Steel']);
    expect(suggested('', after, { ...saved(['Kettle', '9', 'Steel', 'Unseen']), loads: true })).toEqual([
      'path /',
      'has #flash-info "Created"',
      `has ${rowOf('Kettle')} td "9"!`,
      `has ${rowOf('Kettle')} td "Steel"!`,
    ]);
  });

  test('do not count a row of the same name from an earlier try', () => {
    const [before, after] = [table([701, 'Kettle', 9]), table([701, 'Kettle', 9], [702, 'Kettle', 9])];
    const options = { entered: { values: ['Kettle', '9'], held: ['Kettle', '9'] }, typed: ['9', 'Kettle'] };
    expect(suggested(before, after, options)).toEqual([`has ${rowOf('Kettle')} td "9"!`]);
    expect(suggested(before, after, { ...options, typed: ['Kettle', 'Kettle'] })).toEqual(['has #t tr "Kettle" x2']);
  });

  test("name their row where its first text is its author's", () => {
    const options = { entered: { values: ['Good luck'], held: ['Good luck'] }, typed: ['Good luck'] };
    expect(suggested(table(), table([701, 'Ada', 'wrote', 'Good luck']), options)).toEqual(['has #t tr "Good luck"']);
  });

  test('are not sought in a row that had the same option all along', () => {
    const after = table([701, 'Teapot', 'closed'], [702, 'Kettle', 'closed']);
    const expected = `has ${rowOf('Kettle')} td "closed"!`;
    expect(suggested('', after, saved(['closed'], ['Kettle', 'closed']))).toEqual(['path /', expected]);
  });

  test('are not sought in the rows of other records', () => {
    expect(suggested('', table([701, 'Teapot', 21]), saved(['Kettle', '21']))).toEqual(['path /']);
  });

  test("are sought beside their labels on the record's own page", () => {
    const after =
      '<ul><li><b>Name</b><i>Kettle</i></li><li><b>Price</b><i>9</i></li><li><b>Stock</b><i>4</i></li></ul>';
    expect(suggested('', after, saved(['Kettle', '9']))).toEqual([
      'path /',
      'has li:has(b:text("Name")) i "Kettle"!',
      'has li:has(b:text("Price")) i "9"!',
    ]);
  });

  test('include a cell that reads otherwise than when the person left the list', () => {
    const knownRows = [{ name: 'Kettle', path: '/', list: '#t tr', texts: ['Kettle', '9', 'No'] }];
    const options = { ...saved(['true'], ['Kettle']), knownRows };
    expect(suggested('', table([702, 'Kettle', 9, 'Yes']), options)).toEqual([
      'path /',
      `has ${rowOf('Kettle')} td "Yes"!`,
    ]);
  });

  test("in a feed leave out other people's rows", () => {
    const options = { entered: { values: ['Hello'], held: ['Hello'] } };
    expect(suggested(list('Old'), list('Old', 'Spam', 'Hello'), options)).toEqual(['has #l li "Hello"']);
  });
});

describe('on another page', () => {
  const link = { moved: true, writes: false, from: '/a', to: '/b' };
  const knownRows = [{ name: 'Kettle', path: '/b', list: '#t tr', texts: ['Kettle'] }];

  test("the database's rows and greetings are not asserted", () => {
    expect(suggested('', `<h1>Hi, Ada</h1>${table([701, 'Teapot'])}`, link)).toEqual(['path /b']);
  });

  test.each([
    ['the record that was opened', '<h1>Kettle</h1>', { target: { row: { text: 'Kettle' } } }, 'has h1 "Kettle"'],
    [
      'its name in a list of details',
      '<ul><li><b>Name</b><i>Kettle</i></li></ul>',
      { target: { row: { text: 'Kettle' } } },
      'has li "Kettle"',
    ],
    ['a record from earlier', table([701, 'Teapot'], [702, 'Kettle']), { knownRows }, 'has #t tr "Kettle"'],
    ['a heading that echoes the link', '<h1>My loans</h1>', { target: { name: 'My Loans' } }, 'has h1 "My loans"'],
  ])('%s is', (_, after, options, expected) => {
    expect(suggested('', after, { ...link, ...options })).toEqual(['path /b', expected]);
  });

  test('a record that was deleted on its own page is refuted in its list', () => {
    const after = flash('Gone') + table([701, 'Teapot']);
    expect(suggested('<h1>Kettle</h1>', after, { ...link, writes: true, knownRows })).toEqual([
      'before h1 "Kettle"',
      'path /b',
      'has #flash-info "Gone"',
      'no #t tr "Kettle"',
    ]);
  });
});
