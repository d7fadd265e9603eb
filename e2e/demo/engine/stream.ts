import type { Rows, StreamChanges, Template } from './template';

const LAST = -1;

/** A list that only the browser keeps. Rendering hands over the changes and forgets them. */
export class Stream<Item extends { id: number }> {
  private inserts: Item[] = [];
  private deletes: string[] = [];
  private isReset = false;

  constructor(private readonly name: string) {}

  insert(...items: Item[]): void {
    this.inserts.push(...items);
  }

  delete(item: Item): void {
    this.deletes.push(this.domId(item));
  }

  reset(items: Item[]): void {
    this.inserts = [...items];
    this.isReset = true;
  }

  render(row: (item: Item, domId: string) => Template): Rows {
    const rows = this.inserts.map((item) => ({ key: this.domId(item), template: row(item, this.domId(item)) }));
    // LiveView lists the inserts in the reverse order of the rows.
    const stream: StreamChanges = ['0', rows.toReversed().map(({ key }) => [key, LAST, null, false]), this.deletes];
    if (this.isReset) stream.push(true);
    this.inserts = [];
    this.deletes = [];
    this.isReset = false;
    return { kind: 'rows', rows, stream };
  }

  private domId(item: Item): string {
    return `${this.name}-${item.id}`;
  }
}
