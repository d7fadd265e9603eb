import { button, cycle, each, header, icon, iconButton, key, link, navigate, push, toggle } from './components';
import { type Data, type Item, NAMES } from './data';

/** As `phx.gen.live` makes it: a stream, a click on each cell, and a hidden link for screen readers. */
export function productTable(items: Item[]) {
  const row = (item: Item) => {
    const path = `/products/${item.id}`;
    const values = [item.name, `${9 + ((item.n * 7) % 40)}.50`, cycle(['In stock', 'Sold out', 'In stock'], item.n)];
    return `<tr id="products-${item.id}" ${key(item)}>
      ${each(values, (value) => `<td phx-click="${navigate(path)}" class="hover:cursor-pointer">\n  ${value}\n</td>`)}
      <td class="w-0 font-semibold"><div class="flex gap-4">
        <div class="sr-only">${link(path, 'Show', '')}</div>
        ${link(`${path}/edit`, 'Edit', '')}
        <a href="#" phx-click="${push('delete', { id: item.id })}" data-confirm="Are you sure?">Delete</a>
      </div></td></tr>`;
  };
  return `${header('Listing Products', 'All that the shop sells.', link('/products/new', `${icon('plus')} New Product`, 'btn btn-primary'))}
    <form id="filter" phx-change="filter"><label for="q" class="label">Search</label><input id="q" name="q" class="input"></form>
    <table class="table table-zebra">
      <thead><tr><th>Name</th><th>Price</th><th>Stock</th><th><span class="sr-only">Actions</span></th></tr></thead>
      <tbody id="products" phx-update="stream">${each(items, row)}</tbody>
    </table>`;
}

export const products = (data: Data) => productTable(data.rows(NAMES.products, 14));

/** A table with no id, bound rows, sortable columns and pages. */
export function orders(data: Data) {
  const row = (item: Item) => `
    <tr phx-click="open" phx-value-id="${item.id}" class="hover:bg-zinc-50" ${key(item)}>
      <td class="p-2 font-mono">#${item.id}</td>
      <td class="p-2"><span class="badge badge-sm">${cycle(['Paid', 'Pending', 'Paid', 'Shipped'], item.n)}</span></td>
      <td class="p-2 font-medium">${item.name}</td>
      <td class="p-2 text-zinc-500">2031-03-${10 + item.n}</td>
      <td class="p-2 text-right">
        ${button('Refund', `phx-click="refund" phx-value-id="${item.id}"`, 'btn btn-xs')}
        <a href="/orders/${item.id}/invoice" class="link">Invoice</a>
      </td></tr>`;
  const column = (name: string) => `<th class="p-2">${link(`/orders?sort=${name}`, name, 'link', 'patch')}</th>`;
  const tab = (name: string) => link(`/orders?status=${name}`, name, 'tab', 'patch');
  const page = (name: string) => link(`/orders?page=${name}`, name, 'join-item btn', 'patch');
  return `${header('Orders', 'Newest first.', button('Download CSV', 'phx-click="download"'))}
    <div class="tabs tabs-border">${each(['All', 'Paid', 'Pending', 'Shipped'], tab)}</div>
    <table class="w-full text-sm">
      <thead><tr>${each(['Number', 'Status', 'Customer', 'Date'], column)}<th></th></tr></thead>
      <tbody class="divide-y divide-zinc-100">${each(data.rows(NAMES.people, 12), row)}</tbody>
    </table>
    <nav aria-label="Pagination" class="join">${each(['1', '2', '3', '4'], page)}</nav>`;
}

/** Cards of plain divs, with no ids. */
export function catalogue(data: Data) {
  const card = (item: Item) => `
    <div class="card bg-base-100 shadow-sm" ${key(item)}><div class="card-body p-4">
      <span class="text-xs uppercase text-zinc-500">${cycle(['Lighting', 'Storage', 'Kitchen', 'Textiles', 'Office'], item.n)}</span>
      <h2 class="card-title">${link(`/catalogue/${item.id}`, item.name)}</h2>
      <p class="text-sm text-zinc-600">Ships in ${2 + (item.n % 3)} working days.</p>
      <div class="card-actions justify-end">
        ${iconButton('heart', 'Add to wish list', `phx-click="wish" phx-value-id="${item.id}"`)}
        ${button('Add to cart', `phx-click="${push('add', { id: item.id })}"`)}
      </div></div></div>`;
  return `${header('Catalogue', 'Chosen for small rooms.', link('/cart', 'Cart (2)', 'btn'))}
    <div class="grid grid-cols-3 gap-4">${each(data.rows(NAMES.products, 15), card)}</div>
    ${button('Load more', 'phx-click="more"')}`;
}

/** Three streams with UUIDs, whose buttons are icons. */
export function board(data: Data) {
  const card = (item: Item) => `
    <li id="tasks-${item.uuid}" class="rounded-lg bg-white p-3 shadow" ${key(item)}>
      <p class="font-medium">${item.name}</p><p class="text-xs text-zinc-500">${cycle(NAMES.people, item.n % 4)}</p>
      <div class="mt-2 flex gap-1">
        ${iconButton('arrow-right', 'Move right', `phx-click="move" phx-value-id="${item.uuid}"`)}
        ${link(`/board/${item.uuid}/edit`, `${icon('pencil')}<span class="sr-only">Edit</span>`, 'p-1', 'patch')}
        ${button(icon('trash'), `phx-click="delete" phx-value-id="${item.uuid}"`, 'p-1 text-red-600')}
      </div></li>`;
  const column = (name: string, index: number) => `
    <section class="w-72 rounded-xl bg-zinc-100 p-3"><h2 class="font-semibold">${name}</h2>
      <ul id="${name.toLowerCase()}" phx-update="stream" class="space-y-2">${each(data.rows(NAMES.tasks, 4, index * 6), card)}</ul>
      ${button('Add card', `phx-click="new" phx-value-column="${name.toLowerCase()}"`, 'btn btn-sm')}
    </section>`;
  return `${header('Board', 'This week.')}<div class="flex gap-4">${each(['Backlog', 'Doing', 'Done'], column)}</div>`;
}

/** Bound list items with test attributes, and a toolbar with a menu that opens in the browser alone. */
export function inbox(data: Data) {
  const mail = (item: Item) => `
    <li data-role="mail" class="flex items-center gap-3 py-2" ${key(item)}>
      ${iconButton('star', 'Star', `data-role="star" phx-click="star" phx-value-id="${item.id}"`)}
      <div phx-click="read" phx-value-id="${item.id}" class="flex-1 cursor-pointer">
        <strong class="font-semibold">${cycle(NAMES.people, item.n % 5)}</strong>
        <span class="ml-2">${item.name}</span> <time class="text-xs">${item.n + 2} hours ago</time>
      </div>
      ${button('Archive', `phx-click="archive" phx-value-id="${item.id}"`, 'btn btn-xs')}
    </li>`;
  return `${header('Inbox', 'Twelve unread.', button('Compose', 'phx-click="compose"'))}
    <div role="toolbar" class="flex gap-2">
      ${iconButton('arrow-path', 'Refresh', 'phx-click="refresh"')}
      ${button('Archive all', 'phx-click="archive_all"', 'btn btn-sm')}
      ${button('More', `phx-click="${toggle('#more')}"`, 'btn btn-sm')}
      <div id="more" class="hidden">${button('Mark as read', 'phx-click="read_all"', 'btn btn-sm')}</div>
    </div>
    <ul class="divide-y divide-zinc-200">${each(data.rows(NAMES.tasks, 12), mail)}</ul>`;
}
