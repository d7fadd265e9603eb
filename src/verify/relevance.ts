import type { DataRow, FlowData, Table } from '../flow/data/data';
import { holdsPart, holdsValue, textsEntered, textsSought } from '../flow/data/mentions';
import { isMade, type Rows, valuesOf } from '../flow/data/rows';
import { isKind, isSameTerm, termText } from '../flow/data/terms';
import type { Step } from '../flow/step';
import { isHas, targetOf } from '../flow/step-kinds';

/** A text that more rows than this share names none of them. */
const MAX_NAMESAKES = 2;

/** Works out from the steps and the statements which rows and columns give a test its meaning. */
export class Relevance {
  readonly #sought: string[];
  readonly #texts: string[];
  readonly #filters: FlowData['filters'];

  constructor(
    private readonly data: FlowData,
    private readonly rows: Rows,
    private readonly steps: Step[],
  ) {
    const addresses = steps.flatMap((step) => (step.type === 'visit' ? step.path.split(/[/?&=]/).map(decoded) : []));
    const emails = data.emails.flatMap(({ subject, to }) => [subject, ...to]);
    this.#sought = steps.flatMap(textsSought);
    this.#texts = [...this.#sought, ...steps.flatMap(textsEntered), ...addresses, ...emails];
    this.#filters = data.filters.filter(({ stepId }) => steps.some(({ id }) => id === stepId));
  }

  /** The rows that a test keeps even if it would pass without them, such as one that it expects to be gone. */
  essentialRows(): DataRow[] {
    const { rows } = this;
    const existing = rows.all.filter((row) => !isMade(row));
    const named = existing.filter((row) => this.isNamed(row));
    const shownAs = (row: DataRow): DataRow | undefined => rows.get(rows.labelOf(row)?.row ?? '');
    const isOnlyShownAs = (row: DataRow): boolean =>
      rows.in(row.table).filter((other) => shownAs(other) === shownAs(row)).length <= MAX_NAMESAKES;
    const isListed = (row: DataRow): boolean => !rows.tableOf(row).join && rows.linksOf(row).length > 0;
    return [
      ...named,
      ...existing.filter((row) => row.stepId !== undefined || row.conflicts),
      // A loan is listed by the title of its book.
      ...existing.filter(
        (row) =>
          isListed(row) &&
          named.includes(shownAs(row) as DataRow) &&
          this.isSought(shownAs(row) as DataRow) &&
          isOnlyShownAs(row),
      ),
      ...rows.each(this.#filters.flatMap((filter) => (filter.kind === 'page' ? filter.rows : []))),
    ];
  }

  /** The rows that tie these together or belong to one alone, such as a membership or a profile. */
  bindingRows(kept: DataRow[]): DataRow[] {
    const { rows } = this;
    const reached = new Set([
      ...kept,
      ...rows.each(this.data.logins.map(({ user }) => user)),
      ...rows.each(this.data.lookups.map(({ row }) => row)),
    ]);
    for (const row of reached) for (const { parent } of rows.linksOf(row)) reached.add(parent);
    return rows.all.filter((row) => {
      const links = rows.linksOf(row);
      const isTie = links.length > 1 || links.some(({ column }) => rows.tableOf(row).columns[column]?.unique);
      return (
        !isMade(row) &&
        !kept.includes(row) &&
        (reached.has(row) || (isTie && links.every(({ parent }) => reached.has(parent))))
      );
    });
  }

  isNamed(row: DataRow, texts = this.#texts, parts = this.#sought): boolean {
    const { key, columns } = this.rows.tableOf(row);
    const siblings = this.rows.in(row.table).map(valuesOf);
    const inParents = this.rows.linksOf(row).flatMap(({ parent }) => Object.values(valuesOf(parent)));
    return Object.entries(valuesOf(row)).some(([name, value]) => {
      if (
        typeof value !== 'string' ||
        value.length < 2 ||
        columns[name]?.parent ||
        (key.includes(name) && columns[name]?.generated)
      )
        return false;
      // A log's row repeats the name of what it is about.
      if (inParents.includes(value)) return false;
      const few = (test: (other: unknown) => boolean): boolean =>
        siblings.filter((each) => test(each[name])).length <= MAX_NAMESAKES;
      const isPartOfFew = (part: string): boolean =>
        holdsPart([part], value) &&
        !siblings.some((each) => each[name] === part) &&
        few((other) => holdsPart([part], other as string));
      return (holdsValue(texts, value) && few((other) => other === value)) || parts.some(isPartOfFew);
    });
  }

  isSought(row: DataRow, step?: Step): boolean {
    const texts = step ? textsSought(step) : this.#sought;
    return this.isNamed(row, texts, texts);
  }

  /** The columns whose values the flow shows, searches, changes or depends on in these rows. */
  columnsOf(table: Table, kept: DataRow[]): string[] {
    const own = kept.filter((row) => row.table === table.name);
    const filtered = this.#filters.flatMap((filter) => (filter.table === table.name ? filter.columns : []));
    const users = own.filter(
      (row) =>
        this.data.logins.some(({ user }) => user === row.id) || this.data.passwords.some((cell) => cell.row === row.id),
    );
    const isListed = filtered.length > 0 || own.length > users.length;
    const countsPlaces =
      own.length > 1 &&
      (this.#dependsOnPlaces() ||
        this.#filters.some((filter) => filter.table === table.name && filter.kind === 'page'));
    return Object.entries(table.columns).flatMap(([name, column]) => {
      const values = own.map((row) => valuesOf(row)[name]);
      const isState = users.some(
        (row) => isFlag(valuesOf(row)[name]) && !isSameTerm(valuesOf(row)[name], column.default ?? false),
      );
      const isWritten = own.some(
        (row) =>
          (row.after && name in row.after && !column.generated) ||
          (row.conflicts && column.unique && !column.generated),
      );
      const isRead =
        column.searched ||
        (column.ordered && countsPlaces) ||
        values.some(
          (value) =>
            termText(value) !== undefined && (holdsValue(this.#texts, value) || holdsPart(this.#sought, value)),
        );
      const isName = isListed && name === this.rows.nameColumn(table);
      const isKey = column.generated && table.key.includes(name);
      return !isKey && (filtered.includes(name) || isWritten || (!column.parent && (isRead || isName || isState)))
        ? [name]
        : [];
    });
  }

  #dependsOnPlaces(): boolean {
    return this.steps.some((step) => {
      const locator = targetOf(step)?.locator;
      const selector = isHas(step) ? step.selector : `${locator?.within} ${locator?.selector}`;
      return (isHas(step) && step.at !== undefined) || /:(nth|first|last)-|\) [~+] /.test(selector);
    });
  }
}

function isFlag(value: unknown): boolean {
  return typeof value === 'boolean' || isKind(value as never, 'atom');
}

function decoded(part: string): string {
  return new URLSearchParams(`=${part}`).get('') ?? part;
}
