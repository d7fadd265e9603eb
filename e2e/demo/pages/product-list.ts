import { emptyNote, header, icon, link, modal, showModal } from '../components/core';
import { hide, js, navigate, push } from '../engine/js';
import { Stream } from '../engine/stream';
import { heex, type Template } from '../engine/template';
import type { Live, View } from '../engine/view';
import type { Product } from '../store';
import { CATEGORIES, getProduct, labelOf, priceOf } from './catalogue';

const MODAL = 'clear-modal';

export function productList(live: Live): View {
  const { store } = live;
  const products = new Stream<Product>('products');
  const isByName = (): boolean => live.url.searchParams.get('sort') === 'name';

  return {
    title: 'Listing Products',
    handleParams: () => {
      products.reset(isByName() ? store.products.toSorted((a, b) => a.name.localeCompare(b.name)) : store.products);
    },
    events: {
      delete: (values) => {
        const product = getProduct(live, values.get('id'));
        store.products = store.products.filter((other) => other !== product);
        products.delete(product);
      },
      clear: () => {
        store.products = [];
        products.reset([]);
        live.flash.info = 'All products removed';
      },
    },
    render: () => heex`${header('Listing Products', 'Everything that the shop sells.', actions())}
<div class="panel flush">
  <table class="table">
    <thead>
      <tr><th>Name</th><th>Category</th><th>Price</th><th>Stock</th><th><span class="sr-only">Actions</span></th></tr>
    </thead>
    <tbody id="products" phx-update="stream">${products.render(row)}</tbody>
  </table>
  ${store.products.length === 0 && emptyNote('No products yet. Add the first one.')}
</div>
<p id="sorting" class="hint">
  Sort by
  ${link('/products', 'oldest', { 'aria-current': !isByName() && 'true' }, 'patch')}
  ${link('/products?sort=name', 'name', { 'aria-current': isByName() && 'true' }, 'patch')}
</p>
${modal(MODAL, 'Start again?', confirmation())}`,
  };
}

function actions(): Template {
  return heex`<button type="button" class="btn" phx-click="${showModal(MODAL)}">Clear list</button>
${link('/products/new', heex`${icon('plus')} New Product`, { class: 'btn btn-primary' })}`;
}

function confirmation(): Template {
  return heex`<p>This takes every product off the list.</p>
<footer>
  <button type="button" class="btn" phx-click="${js(hide(`#${MODAL}`))}">Keep them</button>
  <button type="button" class="btn btn-primary" phx-click="${js(push('clear'), hide(`#${MODAL}`))}">Remove all</button>
</footer>`;
}

function row(product: Product, domId: string): Template {
  const path = `/products/${product.id}`;
  const open = js(navigate(path));
  const remove = js(push('delete', { id: product.id }), hide(`#${domId}`));
  return heex`<tr id="${domId}">
  <td phx-click="${open}">${product.name}</td>
  <td phx-click="${open}">${labelOf(CATEGORIES, product.category)}</td>
  <td phx-click="${open}">${priceOf(product)}</td>
  <td phx-click="${open}"><span class="badge${product.inStock && ' badge-success'}">${product.inStock ? 'In stock' : 'Sold out'}</span></td>
  <td>
    <div class="row-actions">
      <div class="sr-only">${link(path, 'Show')}</div>
      ${link(`${path}/edit`, 'Edit')}
      <a href="#" phx-click="${remove}" data-confirm="Are you sure?">
        Delete
      </a>
    </div>
  </td>
</tr>`;
}
