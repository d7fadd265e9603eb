// A stand-in for the server: it remembers the shape of what it has sent, and writes random diffs that fit it.

type Slot = string | { slots: Slot[] } | { width: number; rows: Slot[][] };
type Diff = Record<string, unknown>;

const WORDS = ['', 'a', 'b &amp; c', '<i>d</i>', 'é👋', '0', '&lt;p&gt;'];

export class RandomDiffs {
  #state: number;
  #shared: string[][] | undefined;
  #body: Slot = '';
  #components = new Map<number, Slot[]>();
  #nextCid = 1;

  constructor(seed: number) {
    this.#state = seed >>> 0;
  }

  join(): Diff {
    const s = ['<main>', '</main><aside>', '</aside>', ''];
    return this.#withShared(() => ({
      s,
      0: this.#changeBody(true),
      1: { s: ['', ''], k: { kc: 0 } },
      2: this.#streamFrame(),
    }));
  }

  next(): Diff {
    const components = this.#chance(0.5) ? this.#changeComponents() : {};
    return this.#withShared(() => ({
      ...components,
      ...(this.#chance(0.7) && { 0: this.#changeBody(false) }),
      ...(this.#chance(0.7) && { 2: this.#chance(0.1) ? this.#streamFrame() : { 0: this.#stream() } }),
    }));
  }

  #below(limit: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  #chance(share: number): boolean {
    return this.#below(1000) < share * 1000;
  }

  #shuffled<T>(items: T[]): T[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.#below(left.length), 1));
  }

  #withShared(write: () => Diff): Diff {
    const shared = (this.#shared = []);
    const diff = write();
    this.#shared = undefined;
    return shared.length > 0 ? { ...diff, p: { ...shared } } : diff;
  }

  #statics(width: number): string[] | number {
    const statics = Array.from({ length: width + 1 }, () => `t${this.#below(9)} `);
    statics[0] = `<div class="c${this.#below(4)}">${statics[0]}`;
    statics[width] += '</div>';
    return this.#shared && this.#chance(0.6) ? this.#shared.push(statics) - 1 : statics;
  }

  #changeBody(fresh: boolean): unknown {
    const [slot, diff] = fresh ? this.#fresh(3) : this.#change(this.#body, 3);
    this.#body = slot;
    return diff;
  }

  #freshSlots(width: number, depth: number): [Slot[], Diff] {
    const made = Array.from({ length: width }, () => this.#fresh(depth - 1));
    return [made.map(([slot]) => slot), { ...made.map(([, diff]) => diff) }];
  }

  #fresh(depth: number): [Slot, unknown] {
    if (depth <= 0 || this.#chance(0.25)) return ['', WORDS[this.#below(WORDS.length)]];
    const width = this.#below(4);
    const s = this.#statics(width);
    if (this.#chance(0.5)) {
      const [slots, diff] = this.#freshSlots(width, depth);
      return [{ slots }, { ...diff, s }];
    }
    const rows = Array.from({ length: this.#below(4) }, () => this.#freshSlots(width, depth));
    return [
      { width, rows: rows.map(([slots]) => slots) },
      { s, k: { ...rows.map(([, diff]) => diff), kc: rows.length } },
    ];
  }

  #changeSlots(old: Slot[], depth: number): [Slot[], Diff] {
    const diff: Diff = {};
    const slots = old.map((slot, index) => {
      if (this.#chance(0.4)) return slot;
      const [next, change] = this.#change(slot, depth - 1);
      diff[index] = change;
      return next;
    });
    return [slots, diff];
  }

  #change(old: Slot, depth: number): [Slot, unknown] {
    if (typeof old === 'string' || this.#chance(0.1)) return this.#fresh(depth);
    if ('slots' in old) {
      const [slots, diff] = this.#changeSlots(old.slots, depth);
      return [{ slots }, diff];
    }
    const indexes = [...old.rows.keys()];
    const sources = this.#chance(0.5) ? this.#shuffled(indexes) : indexes;
    const k: Diff = { kc: this.#below(6) };
    const rows = Array.from({ length: k.kc as number }, (_, index) => {
      const from = sources[index];
      const [slots, diff] =
        from === undefined ? this.#freshSlots(old.width, depth) : this.#changeSlots(old.rows[from] ?? [], depth);
      const isEmpty = Object.keys(diff).length === 0;
      if (from !== undefined && from !== index) Object.assign(k, { km: true, [index]: isEmpty ? from : [from, diff] });
      else if (from === undefined || !isEmpty) k[index] = diff;
      return slots;
    });
    return [{ width: old.width, rows }, { k }];
  }

  #changeComponents(): Diff {
    const before = new Map(this.#components);
    const c: Diff = {};
    const added: number[] = [];
    for (const [cid, slots] of before) {
      if (this.#chance(0.15)) this.#components.delete(cid);
      else if (this.#chance(0.4)) this.#setComponent(c, cid, this.#changeSlots(slots, 2), {});
    }
    while (this.#components.size < 5 && this.#chance(0.5)) {
      const cid = this.#nextCid++;
      const lenders = [...added, ...[...before.keys()].map((old) => -old)];
      const s = this.#chance(0.6) ? lenders[this.#below(lenders.length)] : undefined;
      if (s === undefined) this.#setComponent(c, cid, this.#freshSlots(2, 2), { s: this.#statics(2), r: 1 });
      else this.#setComponent(c, cid, this.#changeSlots((s > 0 ? this.#components.get(s) : before.get(-s))!, 2), { s });
      added.push(cid);
    }
    const order = this.#shuffled([...this.#components.keys()]);
    return { c, 1: { k: { ...order.map((cid) => ({ 0: cid })), kc: order.length } } };
  }

  #setComponent(c: Diff, cid: number, [slots, diff]: [Slot[], Diff], extra: Diff): void {
    this.#components.set(cid, slots);
    c[cid] = { ...diff, ...extra };
  }

  /** The template around the stream, with statics: the container keeps its id, and so its rows. */
  #streamFrame(): Diff {
    return {
      s: [`<ul id="list" phx-update="stream" class="c${this.#below(4)}">`, '</ul>'],
      0: { ...this.#stream(), s: ['<li', '>', '</li>'] },
    };
  }

  #stream(): Diff {
    const pool = Array.from({ length: 12 }, (_, index) => `row-${index}`);
    const ids = this.#shuffled(pool).slice(0, this.#below(4));
    const at = [-1, -1, 0, 0, 1, 3, 20][this.#below(7)];
    const limit = ids.length === 1 && this.#chance(0.3) ? this.#below(13) - 6 : null;
    const inserts = ids.map((id) => [id, at, limit, this.#chance(0.1)]).reverse();
    const deletes = this.#shuffled(pool).slice(0, this.#below(2));
    const rows = ids.map((id) => ({ 0: ` id="${id}"`, 1: `${id} v${this.#below(100)}` }));
    return { k: { ...rows, kc: rows.length }, stream: ['0', inserts, deletes, ...(this.#chance(0.05) ? [true] : [])] };
  }
}
