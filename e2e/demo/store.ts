import { EventEmitter } from 'node:events';

export interface Product {
  id: number;
  name: string;
  description: string;
  price: string;
  category: string;
  tags: string[];
  inStock: boolean;
  condition: string;
  availableOn: string;
}

export interface ChatMessage {
  id: number;
  author: string;
  body: string;
}

export interface Card {
  id: number;
  title: string;
}

const SEEDS: [name: string, price: string, category: string, description: string][] = [
  ['Fountain pen', '48.00', 'tools', 'A steel nib and a piston filler.'],
  ['Field guide to birds', '24.50', 'books', 'Six hundred species, with plates.'],
  ['Paper kite', '12.90', 'toys', 'Flies in the lightest wind.'],
];

/** The demo's database, in memory. A sandbox is another one of these. */
export class Store {
  products: Product[] = [];
  messages: ChatMessage[] = [];
  files: { id: number; name: string; content: Buffer }[] = [];
  enquiries: { id: number; email: string; topic: string; message: string }[] = [];
  /** Made when the board is first opened. */
  cards?: Card[];
  isClosed = false;
  readonly room = new EventEmitter<{ message: [ChatMessage] }>().setMaxListeners(0);

  constructor(readonly nextId: () => number) {}

  addProduct(fields: Partial<Omit<Product, 'id'>> & { name: string }): Product {
    const defaults = {
      description: '',
      price: '1.00',
      category: '',
      tags: [],
      inStock: true,
      condition: 'new',
      availableOn: '',
    };
    const product = { ...defaults, ...fields, id: this.nextId() };
    this.products.push(product);
    return product;
  }

  seed(): void {
    for (const [name, price, category, description] of SEEDS) this.addProduct({ name, price, category, description });
  }

  clear(): void {
    Object.assign(this, { products: [], messages: [], files: [], enquiries: [], cards: undefined });
  }
}
