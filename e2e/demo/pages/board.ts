import { header, icon } from '../components/core';
import { each, heex, type Template } from '../engine/template';
import type { Live, Values, View } from '../engine/view';
import type { Card } from '../store';

const TITLES = ['Order ink', 'Photograph the kites', 'Write the newsletter', 'Count the stock'];

export function board({ store }: Live): View {
  const cards = (store.cards ??= TITLES.map((title) => ({ id: store.nextId(), title })));

  /** The dragged card takes the place of the one that it is dropped on. */
  const reorder = (values: Values): void => {
    const indexOf = (name: string): number => cards.findIndex(({ id }) => String(id) === values.get(name));
    const [from, to] = [indexOf('id'), indexOf('onto')];
    if (from >= 0 && to >= 0) cards.splice(to, 0, ...cards.splice(from, 1));
  };

  return {
    title: 'Board',
    events: {
      reorder,
      reverse: () => cards.reverse(),
      sort: () => cards.sort((a, b) => a.title.localeCompare(b.title)),
    },
    render: () => heex`${header('Board', 'Drag a card onto another to move it there.', menu())}
<ol id="cards" class="cards" phx-hook="Sortable">${each(cards, ({ id }) => id, card)}</ol>`,
  };
}

function menu(): Template {
  return heex`<div id="arrange" class="menu">
  <span class="btn" tabindex="0">Arrange ${icon('chevron-down')}</span>
  <div class="panel">
    <button type="button" phx-click="sort">Sort A to Z</button>
    <button type="button" phx-click="reverse">Reverse</button>
  </div>
</div>`;
}

function card({ id, title }: Card): Template {
  return heex`<li id="cards-${id}" class="panel" draggable="true" data-id="${id}">${icon('bars')} ${title}</li>`;
}
