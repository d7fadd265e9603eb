import type { Choice } from '../components/inputs';
import { type Context, NotFound } from '../engine/view';
import type { Product } from '../store';

export const CATEGORIES = choices('Tools', 'Books', 'Toys');
export const TAGS = choices('Gift', 'Handmade', 'Sale');
export const CONDITIONS = choices('New', 'Used');

export function getProduct({ store }: Context, id: string | null | undefined): Product {
  const product = store.products.find((candidate) => String(candidate.id) === id);
  if (!product) throw new NotFound(`There is no product ${id}.`);
  return product;
}

export function labelOf(among: Choice[], value: string): string {
  return among.find(([candidate]) => candidate === value)?.[1] ?? '';
}

export function priceOf({ price }: Product): string {
  return `$${Number(price).toFixed(2)}`;
}

function choices(...labels: string[]): Choice[] {
  return labels.map((label) => [label.toLowerCase(), label]);
}
