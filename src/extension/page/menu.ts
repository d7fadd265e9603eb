import { type Overlay, part } from './overlay';

const MARGIN = 8;

export interface MenuItem {
  label: string;
  /** A line goes above the first item of each group. */
  group: string;
  choose: () => void;
}

/** A menu in the overlay. It has no listeners of its own: assert mode feeds it the pointer and the keys. */
export class Menu {
  readonly #rows: HTMLElement[];
  #active = 0;

  constructor(
    private readonly overlay: Overlay,
    private readonly items: MenuItem[],
    x: number,
    y: number,
  ) {
    const menu = part('menu');
    menu.setAttribute('role', 'menu');
    this.#rows = items.map(({ label, group }, index) => {
      const row = part(index > 0 && group !== items[index - 1]?.group ? 'item divided' : 'item', label);
      row.setAttribute('role', 'menuitem');
      return row;
    });
    menu.append(...this.#rows);
    overlay.draw('menu', [menu]);
    const { width, height } = menu.getBoundingClientRect();
    menu.style.left = `${Math.max(MARGIN, Math.min(x + MARGIN, innerWidth - width - MARGIN))}px`;
    menu.style.top = `${Math.max(MARGIN, Math.min(y + MARGIN, innerHeight - height - MARGIN))}px`;
    this.move(0);
  }

  /** Makes the item at a point the active one, and says whether there is one. */
  point(x: number, y: number): boolean {
    const index = this.#rows.findIndex((row) => {
      const { left, right, top, bottom } = row.getBoundingClientRect();
      return x >= left && x <= right && y >= top && y <= bottom;
    });
    if (index >= 0) this.move(index - this.#active);
    return index >= 0;
  }

  move(by: number): void {
    this.#active = (this.#active + by + this.#rows.length) % this.#rows.length;
    this.#rows.forEach((row, index) => row.classList.toggle('active', index === this.#active));
  }

  get active(): MenuItem | undefined {
    return this.items[this.#active];
  }

  close(): void {
    this.overlay.draw('menu', []);
  }
}
