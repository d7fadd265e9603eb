import { header, link } from '../components/core';
import {
  blankError,
  checkbox,
  type Errors,
  formOf,
  hasErrors,
  input,
  radios,
  select,
  textarea,
} from '../components/inputs';
import { heex } from '../engine/template';
import type { Live, Values, View } from '../engine/view';
import type { Product } from '../store';
import { CATEGORIES, CONDITIONS, getProduct, TAGS } from './catalogue';

const DESCRIPTION_DEBOUNCE_MS = 300;
const MIN_NAME_LENGTH = 2;

export function productForm(live: Live): View {
  const product = live.params.id === undefined ? undefined : getProduct(live, live.params.id);
  const title = product ? 'Edit Product' : 'New Product';
  let field = formOf('product', toValues(product));

  const validate = (values: Values): Errors => {
    const errors = errorsOf(values);
    field = formOf('product', values, errors);
    return errors;
  };

  const save = (values: Values): void => {
    if (hasErrors(validate(values))) return;
    if (product) Object.assign(product, fromValues(values));
    else live.store.addProduct(fromValues(values));
    live.navigate('/products', { info: `Product ${product ? 'updated' : 'created'} successfully` });
  };

  return {
    title,
    events: { validate, save },
    render: () => heex`${header(title, 'A name and a price are enough.')}
<form id="product-form" class="panel" phx-change="validate" phx-submit="save">
  ${input(field('name'), 'Name')}
  ${textarea(field('description'), 'Description', { 'phx-debounce': DESCRIPTION_DEBOUNCE_MS })}
  <div class="columns">
    ${input(field('price'), 'Price', 'number', { step: 'any' })}
    ${select(field('category'), 'Category', [['', 'Choose a value'], ...CATEGORIES])}
    ${input(field('available_on'), 'Available on', 'date')}
    ${select(field('tags'), 'Tags', TAGS, true)}
    ${radios(field('condition'), 'Condition', CONDITIONS)}
    ${checkbox(field('in_stock'), 'In stock')}
  </div>
  <footer>
    <button class="btn btn-primary" phx-disable-with="Saving...">Save Product</button>
    ${link('/products', 'Cancel', { class: 'btn' })}
  </footer>
</form>`,
  };
}

function errorsOf(values: Values): Errors {
  const field = formOf('product', values);
  const isShort = field('name').value.trim().length < MIN_NAME_LENGTH;
  return {
    name: blankError(field('name')) || (isShort && `should be at least ${MIN_NAME_LENGTH} character(s)`),
    price: blankError(field('price')) || (!(Number(field('price').value) > 0) && 'must be greater than 0'),
  };
}

function fromValues(values: Values): Omit<Product, 'id'> {
  const field = formOf('product', values);
  return {
    name: field('name').value,
    description: field('description').value,
    price: field('price').value,
    category: field('category').value,
    tags: field('tags').list,
    inStock: field('in_stock').value === 'true',
    condition: field('condition').value,
    availableOn: field('available_on').value,
  };
}

function toValues(product?: Product): Values {
  if (!product) return new URLSearchParams({ 'product[condition]': 'new' });
  const { name, description, price, category, condition, inStock, availableOn, tags } = product;
  const fields = {
    name,
    description,
    price,
    category,
    condition,
    in_stock: String(inStock),
    available_on: availableOn,
  };
  return new URLSearchParams([
    ...Object.entries(fields).map(([key, value]) => [`product[${key}]`, value]),
    ...tags.map((tag) => ['product[tags][]', tag]),
  ]);
}
