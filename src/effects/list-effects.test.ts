import { describe, expect, test } from 'vitest';
import { assertionsFor, flash, list, rowOf, suggested, table } from './testing/suggested';

const on = (text) => ({ target: { row: { css: '#t tr', text, record: true } } });
const [ant, bee, cat, dog, eel, fox] = [
  [701, 'Ant', '$9.00'],
  [702, 'Bee', '$3.00'],
  [703, 'Cat', '$7.00'],
  [704, 'Dog', '$5.00'],
  [705, 'Eel', '$1.00'],
  [706, 'Fox', '$8.00'],
];

test('a row that comes with an error shows both', () => {
  const entry = '<article>people.csv <p class="error">Not accepted</p></article>';
  expect(suggested('<form id="f"></form>', `<form id="f">${entry}</form>`).join()).toMatch(/Not accepted.*people\.csv/);
});

describe('a removed row', () => {
  test('was there before, and leaves a neighbour', () => {
    expect(suggested(table(ant, bee), flash('Deleted') + table(ant), on('Bee'))).toEqual([
      'before #t tr "Bee"',
      'has #flash-info "Deleted"',
      'no #t tr "Bee"',
      'after #t tr "Ant"',
    ]);
  });

  test('is not shown by a count, or by the row that moves up from the next page', () => {
    const [before, after] = [`<p>Found: 40</p>${table(ant, bee)}`, `<p>Found: 39</p>${table(bee, cat)}`];
    expect(suggested(before, after, on('Ant'))).toEqual(['before #t tr "Ant"', 'no #t tr "Ant"', 'after #t tr "Bee"']);
  });

  test("that the person made needs none of the database's", () => {
    const [before, after] = [table(ant, bee), table(ant)].map((rows) => `<h1>Pets</h1>${rows}`);
    expect(suggested(before, after, { ...on('Bee'), typed: ['Bee'] }).at(-1)).toBe('after h1 "Pets"');
  });

  test('is found after a page load too', () => {
    expect(suggested(table(ant, bee), table(ant), { ...on('Bee'), loads: true })).toContain('no #t tr "Bee"');
  });

  test.each([
    ['part of another', list('Ant', 'Antelope'), list('Antelope'), 'no #l li "Ant"!'],
    ['known by a code', list('ENG-4 Ant', 'Bee'), list('Bee'), 'no #l li "Ant"'],
    ['one of two twins', list('Ant', 'Ant', 'Bee'), list('Ant', 'Bee'), 'has #l li "Ant" x1'],
  ])('that is %s', (_, before, after, expected) => {
    expect(suggested(before, after)).toContain(expected);
  });
});

describe('another selection of rows', () => {
  const asked = { writes: false };

  test('has a row in and a row out', () => {
    expect(suggested(list('Basil', 'Fennel', 'Fern'), list('Fennel', 'Fern'), { field: 'live' })).toEqual([
      'before #l li "Basil"',
      'no #l li "Basil"',
      'after #l li "Fennel"',
    ]);
  });

  test('that is empty shows what stands in its place', () => {
    expect(suggested(table(ant), '<p>No pets</p>', asked)).toEqual([
      'before #t tr "Ant"',
      'no #t tr "Ant"',
      'has p "No pets"',
    ]);
  });

  test('keeps the order of a column that it is sorted by', () => {
    const after = suggested(table(eel, bee, dog, cat), table(eel, bee, dog), asked);
    expect(after).toContain(`after ${rowOf('Eel')} ~ tr:has(td:text("Bee")) ~ tr "Dog"`);
  });

  test('on the next page starts with its first row', () => {
    expect(suggested(table(ant, bee, cat), table(dog, eel, fox), { ...asked, to: '/?page=2' })).toEqual([
      'before #t tr "Ant"',
      'path / {"page":"2"}',
      'has #t tr "Dog"',
      'no #t tr "Ant"',
    ]);
  });
});

describe('an order', () => {
  const names = (...pages) =>
    assertionsFor(...pages, { writes: false }).map(({ about }) => about.rows.map(({ name }) => name).join());

  test('names its rows, and not their positions', () => {
    expect(suggested(table(ant, bee, cat), table(bee, cat, ant))).toEqual([
      `has ${rowOf('Bee')} ~ tr:has(td:text("Cat")) ~ tr "Ant"`,
    ]);
  });

  test('over several pages takes rows that the old order had otherwise', () => {
    expect(names(table(ant, bee, cat), table(eel, bee, dog))).toEqual(['Eel,Bee,Dog']);
    expect(names(table(ant, bee, cat), table(fox, eel, dog))).toEqual(['Fox,Eel,Dog']);
  });

  test('leaves out rows that tie', () => {
    const twin = [707, 'Yak', '$3.00'];
    expect(names(table(ant, bee, cat, twin), table(twin, bee, cat, ant))).toEqual(['Yak,Cat,Ant']);
  });

  test('takes from rows that tie one that has passed another', () => {
    const rows = [
      [1, 'Ant', 3],
      [2, 'Bee', 2],
      [3, 'Cat', 3],
      [4, 'Dog', 1],
    ];
    expect(names(table(...rows), table(rows[0], rows[2], rows[1], rows[3]))).toEqual(['Cat,Bee,Dog']);
  });

  test('is seen where ids count positions', () => {
    expect(names(table([1, 'Ant'], [2, 'Bee']), table([1, 'Bee'], [2, 'Ant']))).toEqual(['Bee,Ant']);
  });
});

describe('a changed row', () => {
  const pets = (...states) => table([701, 'Ant', states[0]], [702, 'Bee', states[1]]);

  test('is named, whichever control changed it', () => {
    for (const options of [on('Bee'), {}])
      expect(suggested(pets('sold', 'new'), pets('sold', 'sold'), options)).toEqual([`has ${rowOf('Bee')} td "sold"!`]);
  });

  test('leaves out the rows that changed along with it', () => {
    expect(suggested(pets('main', 'spare'), pets('spare', 'main'), on('Bee'))).toEqual([
      `has ${rowOf('Bee')} td "main"!`,
    ]);
  });

  test('has a total beside it, unless that counts rows which the person did not make', () => {
    const page = (left, state) => `<p>${left} left</p>${pets('', `<b data-state="${state}">x</b>`)}`;
    const after = (typed) => suggested(page(9, 'open'), page(8, 'done'), { ...on('Bee'), typed });
    expect(after(['Bee'])).toEqual([expect.stringContaining("[data-state='done']")]);
    expect(after(['Bee', 'Ant'])).toEqual([...after(['Bee']), 'has p "8 left"!']);
  });
});

test('a card that moves is in its new column, and out of the old one', () => {
  const column = (name, ...cards) =>
    `<section><h2>${name}</h2><ul>${cards.map((card) => `<li>${card}</li>`).join('')}</ul></section>`;
  const [before, after] = [
    column('Todo', 'Ant', 'Bee') + column('Done', 'Cat'),
    column('Todo', 'Bee') + column('Done', 'Cat', 'Ant'),
  ];
  expect(suggested(before, after, on('Ant'))).toEqual([
    'before section:has(h2:text("Todo")) ul > li "Ant"',
    'no section:has(h2:text("Todo")) ul > li "Ant"',
    'has section:has(h2:text("Done")) ul > li "Ant"',
    'after section:has(h2:text("Todo")) ul > li "Bee"',
  ]);
});

test('a second row that reads the same is counted', () => {
  expect(suggested(list('Ant'), list('Ant', 'Ant'))).toEqual(['has #l li "Ant" x2']);
});

test('an added row has the amounts that it changed beside it', () => {
  const [before, after] = [
    `${table(ant)}<p>Sum $9.00</p><p>1 pets</p>`,
    `${table(ant, bee)}<p>Sum $12.00</p><p>2 pets</p>`,
  ];
  expect(suggested(before, after)).toEqual(['has #t tr "Bee"', 'has p "Sum $12.00"!']);
});

test('a name that a search has marked is whole', () => {
  expect(suggested(list(), list('<mark>pea</mark>ch'), { field: 'live' })).toEqual(['has #l li "peach"']);
});

test("an entry of a log is asserted to its end, without the user's address", () => {
  const entry = '<p>ada@example.com set "Milk" to <b>done</b></p><time>12:00</time>';
  expect(suggested(list(), list(entry))).toEqual(['has #l li "set "Milk" to done"']);
});

describe('a row that has its name in a field', () => {
  const todo = (id, name, state = 'open') => [
    id,
    `<input type="hidden" value="${state}"><input value="${name}"><button>Drop</button>`,
  ];

  test('is refuted by that', () => {
    expect(suggested(table(todo(701, 'Milk'), todo(702, 'Tea')), table(todo(702, 'Tea')), on('Milk'))).toEqual([
      'before #t tr input =Milk',
      'no #t tr input =Milk',
      'after #t tr input =Tea',
    ]);
  });

  test('shows a click by its hidden field', () => {
    const [before, after] = ['open', 'done'].map((state) => table(todo(701, 'Milk', state), todo(702, 'Tea')));
    expect(suggested(before, after, on('Milk'))).toEqual([expect.stringMatching(/Milk.*\[value='done'\]$/)]);
  });
});

test('the boxes of several lists are never counted', () => {
  const lists = (...ids) =>
    `<div id="all"><div phx-update="stream" id="l-1">${ids.map((id) => `<div id="t-${id}"><div></div></div>`).join('')}</div><div></div></div>`;
  expect(suggested(lists(701), lists(701, 702)).join()).not.toMatch(/x[3-9]/);
});
