import { type Random, seeded } from './random';

const list = (text: string) => text.split(', ');

/** Some names are part of others, as in real data. */
export const NAMES = {
  products: list(
    'Desk lamp, Oak shelf, Kettle, Wool rug, Desk, Bar stool, Wall clock, Kettle XL, Mirror, Floor lamp, Armchair, ' +
      'Coat rack, Side table, Doormat, Vase, Bookend, Oak shelf wide, Toaster, Linen throw, Plant pot',
  ),
  people: list(
    'Ada Okafor, Bo Lindqvist, Carla Ruiz, Dev Patel, Ann Lee, Emil Novak, Joann Lee, Farah Aziz, Gus Moreau, ' +
      'Hana Sato, Ivo Petrov, Jun Park, Kira Walsh, Leo Costa, Mina Haddad, Noor Khan, Otto Berg, Pia Rossi',
  ),
  tasks: list(
    'Fix login redirect, Write release notes, Update pricing page, Renew certificate, Review contract, Fix login, ' +
      'Plan offsite, Archive old logs, Translate emails, Order laptops, Audit permissions, Draft newsletter, ' +
      'Tune search ranking, Remove dead code, Call the landlord, Back up photos, Test checkout, Book venue',
  ),
};

export interface Item {
  /** Its place among the names. It decides the item's other values, and no edit changes it. */
  n: number;
  id: number;
  uuid: string;
  name: string;
}

/** What a page is rendered from. The edits that change a database, not a template, act here. */
export class Data {
  constructor(
    private readonly firstId = 101,
    private readonly inserts?: Random,
  ) {}

  /** `count` of the names, from the one at `from`. Inserted rows take the names that follow. */
  rows(names: string[], count: number, from = 0): Item[] {
    const items = Array.from({ length: count }, (_, index) => this.item(names, from + index));
    const { inserts } = this;
    if (!inserts) return items;
    for (let extra = inserts.below(2); extra >= 0; extra--) {
      items.splice(inserts.below(items.length + 1), 0, this.item(names, from + count + extra));
    }
    return items;
  }

  item(names: string[], n: number): Item {
    const id = this.firstId + n;
    const random = seeded(`uuid ${id}`);
    const uuid = 'xxxxxxxx-xxxx-4xxx-axxx-xxxxxxxxxxxx'.replace(/x/g, () => random.below(16).toString(16));
    return { n, id, uuid, name: names[n] };
  }

  /** LiveView makes a new one for each mount. */
  get viewId() {
    return `phx-GH${this.firstId.toString(36)}kQ2xTzAAB`;
  }
}
