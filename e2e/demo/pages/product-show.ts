import { header, icon, link } from '../components/core';
import { each, heex, mounted, rooted } from '../engine/template';
import type { Component, Live, View } from '../engine/view';
import { CATEGORIES, CONDITIONS, getProduct, labelOf, priceOf, TAGS } from './catalogue';

export function productShow(live: Live): View {
  const product = getProduct(live, live.params.id);
  const likes = likeButton();
  const facts = Object.entries({
    Price: priceOf(product),
    Category: labelOf(CATEGORIES, product.category),
    Tags: product.tags.map((tag) => labelOf(TAGS, tag)).join(', '),
    Condition: labelOf(CONDITIONS, product.condition),
    Stock: product.inStock ? 'In stock' : 'Sold out',
    'Available on': product.availableOn,
  });
  const actions = heex`${link('/products', icon('arrow-left'), { class: 'btn', 'aria-label': 'Back' })}
${link(`/products/${product.id}/edit`, 'Edit product', { class: 'btn btn-primary' })}`;

  return {
    title: 'Show Product',
    render: () => heex`${header(product.name, product.description, actions)}
<ul id="details" class="panel flush list">${each(
      facts,
      ([name]) => name,
      ([name, value]) => heex`
  <li><span class="muted">${name}</span> <span>${value || '–'}</span></li>`,
    )}
</ul>
${mounted(likes)}`,
  };
}

function likeButton(): Component {
  let count = 0;
  return {
    events: { like: () => count++ },
    render: (myself) => rooted`<p id="likes" class="hint">
  <button type="button" class="btn" phx-click="like" phx-target="${myself}">Like</button>
  <span>${count} ${count === 1 ? 'like' : 'likes'}</span>
</p>`,
  };
}
