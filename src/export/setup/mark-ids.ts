import { mapDeep } from '../../common/map-deep';
import type { Cell, DataRow, FlowData } from '../../flow/data/data';
import { isMade, type Rows, valuesOf } from '../../flow/data/rows';
import { isKind, termText } from '../../flow/data/terms';
import { barePath, pathMatches } from '../../flow/paths';
import type { Address, BindingEvent, SentEvent } from '../../flow/sent-event';
import type { ActionStep, PathStep, Step } from '../../flow/step';
import { isAction } from '../../flow/step-kinds';
import type { Marks } from './marks';

/** Parts an address into its values, and the signs between them. */
const SEPARATOR = /([/?&=#])/;

const SELECTOR_KEYS = ['selector', 'within', 'inline', 'css', 'serverCss', 'source'];
const ID = /(?<![\da-z])(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d+)(?![\w-])/gi;
const DOM_ID = new RegExp(`#([a-z][\\w-]*?)[-_](${ID.source})`, 'gi');
const ATTRIBUTE = /\[([\w-]+)(\*?=)'([^'\\]*)'\]/g;

/** Puts marks where the steps hold the ids of rows that the test sets up. A number that names no row is a literal. */
export class IdMarker {
  /** By recorded address. Undefined for one that holds the id of a row that the flow made. */
  readonly #addresses = new Map<string, string | undefined>();

  constructor(
    private readonly data: FlowData,
    private readonly rows: Rows,
    private readonly marks: Marks,
  ) {}

  markSteps(steps: Step[]): Step[] {
    let here: string | undefined;
    const marked = steps.map((step): Step => {
      if ('path' in step && !isAction(step)) return this.#markAssertion(step, here);
      if (!isAction(step)) return step;
      here = step.lands?.path ?? here;
      const lands = step.lands && this.#markAddress(step.lands, step);
      const events = step.events?.map((event) => this.#markEvent(event, step));
      if (step.type !== 'visit') return { ...step, lands, events };
      const visit = this.#markAddress(step, step);
      return { ...visit, token: visit.path.includes('*') ? step.token : undefined, lands, events };
    });
    return marked.map((step) => this.#markSelectors(step));
  }

  /** The recorder avoids ids in selectors. A person may write one, as in `#products-17`, and so does verifying. */
  #markSelectors<Kind extends Step>(step: Kind): Kind {
    const marked = (id: string, cells: Cell[]): string => {
      const cell = cells.find(
        (each) => this.#columnOf(each).generated && termText(this.rows.valueAt(each)) === id && this.#isSetUp(each),
      );
      return cell ? this.marks.mark({ cell: { row: cell.row, column: cell.column } }, id) : id;
    };
    const keysIn = (word: string): Cell[] =>
      this.rows.all.filter(({ table }) => namesTable(word, table)).map((row) => this.#keyOf(row));
    const lookups = this.data.lookups.filter((each) => !this.#isOfLogin(each));
    const looked = [...lookups.filter(({ stepId }) => stepId === step.id), ...lookups];
    const inAttribute = (name: string, value: string): string => {
      if (name === 'href') return (isAction(step) && this.#addresses.get(value)) || value;
      return /(^|[-_])id$|^phx-click$/.test(name)
        ? value.replace(ID, (id) => marked(id, [...keysIn(value.replace(ID, '').replace(/[-_]$/, '')), ...looked]))
        : value;
    };
    const inSelector = (selector: string): string =>
      selector
        .replace(DOM_ID, (whole, word: string, id: string) => whole.slice(0, -id.length) + marked(id, keysIn(word)))
        .replace(
          ATTRIBUTE,
          (_, name: string, sign: string, value: string) => `[${name}${sign}'${inAttribute(name, value)}']`,
        );
    return mapDeep(step, (part, key) =>
      typeof part === 'string' && SELECTOR_KEYS.includes(key) ? inSelector(part) : part,
    );
  }

  #markAddress<Kind extends Address>(address: Kind, step: ActionStep): Kind {
    if (!this.#addresses.has(address.path)) this.#addresses.set(address.path, this.#markPath(address, step));
    const path = this.#addresses.get(address.path);
    return path === undefined ? address : { ...address, path, pattern: undefined };
  }

  #markPath({ path, pattern = path }: Address, step: ActionStep): string | undefined {
    const [parts, masked] = [path.split(SEPARATOR), pattern.split(SEPARATOR)];
    const used: Cell[] = [];
    const marked = parts.map((part, index) => {
      if (SEPARATOR.test(part) || parts[index + 1] === '=') return part;
      // An id may have a title after it, for people to read.
      const id = /^\d+(?=-\p{L}[^-]*(-|$))/u.exec(part)?.[0];
      const value = masked[index] === '*' && id && part.length !== 36 ? id : part;
      const cell = this.#cellFor(value, step, { hint: parts[index - 2] ?? '', isId: masked[index] === '*', used });
      if (!cell) return part === '*' ? undefined : part;
      used.push(cell);
      return this.#isSetUp(cell) ? this.marks.mark({ cell }, value) + part.slice(value.length) : undefined;
    });
    return marked.includes(undefined) ? undefined : marked.join('');
  }

  #markEvent(event: SentEvent, step: ActionStep): SentEvent {
    if ('method' in event || event.type === 'patch' || event.type === 'navigate') {
      const marked = this.#markAddress(event, step);
      return marked === event ? event : { ...marked, reads: event.reads?.filter(({ key }) => key !== '') };
    }
    return 'params' in event && event.type !== 'channel' && !event.own ? this.#markParams(event, step) : event;
  }

  #markParams(event: BindingEvent, step: ActionStep): BindingEvent {
    const params = mapDeep(event.params, (part, key) => {
      if ((typeof part !== 'string' && typeof part !== 'number') || (event.source && event.given?.includes(key)))
        return part;
      const isId = /id$/i.test(key) || (event.reads?.some((read) => read.key === key) ?? false);
      const cell = this.#cellFor(String(part), step, { hint: key, isId, used: [], needsLookup: true });
      return cell && this.#isSetUp(cell)
        ? this.marks.mark({ cell, isNumber: typeof part === 'number' }, String(part))
        : part;
    });
    return { ...event, params };
  }

  #markAssertion(step: PathStep, here: string | undefined): PathStep {
    const marked = this.#addresses.get(here ?? '');
    if (!here || !marked || step.type !== 'assert_path' || !pathMatches(step.path, barePath(here))) return step;
    const values = new URL(marked, 'http://host').searchParams;
    const query =
      step.query &&
      Object.entries(step.query).map(([key, value]) => [
        key,
        typeof value === 'string' ? (values.get(key) ?? value) : value,
      ]);
    // Another `*` may stand for a code, which no row shows.
    const [known, own] = [barePath(marked).split('/'), barePath(here).split('/')];
    const path = step.path.split('/').map((part, index) => (known[index] === own[index] ? part : known[index]));
    return { ...step, path: path.join('/'), query: query && Object.fromEntries(query) };
  }

  /** The row that the step's statements looked up by this value, or else one of a table that the word before names. */
  #cellFor(
    value: string,
    step: ActionStep,
    place: { hint: string; isId: boolean; used: Cell[]; needsLookup?: boolean },
  ): Cell | undefined {
    const { hint, isId, used } = place;
    const holds = (cell: Cell): boolean => {
      const stored = this.rows.valueAt(cell);
      const { generated } = this.#columnOf(cell);
      // The recorder keeps a token out of an address. The row that it was looked up in has it, or has one made up.
      if (value === '*')
        return !generated && (isKind(stored, 'hidden') || typeof stored === 'string') && !this.#isOfLogin(cell);
      return generated === true && termText(stored) === value;
    };
    const looked = this.data.lookups.filter((lookup) => lookup.stepId === step.id && holds(lookup));
    const isHinted = ({ row }: Cell): boolean => namesTable(hint, this.rows.get(row)?.table ?? '');
    const keyed = isId && !place.needsLookup ? this.rows.all.map((row) => this.#keyOf(row)).filter(holds) : [];
    const isLong = value.length > 8;
    const candidates = [
      ...looked.filter(isHinted),
      ...looked.filter((cell) => !this.#isOfLogin(cell) && !used.some(({ row }) => row === cell.row)),
      ...keyed.filter((cell) => isHinted(cell) || isLong),
      ...(isId ? looked : []),
    ];
    return candidates[0] && { row: candidates[0].row, column: candidates[0].column };
  }

  #keyOf(row: DataRow): Cell {
    const { key } = this.rows.tableOf(row);
    return { row: row.id, column: key.find((name) => name in valuesOf(row)) ?? '' };
  }

  #columnOf({ row, column }: Cell): { generated?: true } {
    const found = this.rows.get(row);
    return (found && this.rows.tableOf(found).columns[column]) ?? {};
  }

  #isOfLogin({ row }: Cell): boolean {
    return this.data.logins.some(
      ({ user, holds }) => user === row || Object.values(holds).some((held) => 'cell' in held && held.cell.row === row),
    );
  }

  #isSetUp({ row }: Cell): boolean {
    const found = this.rows.get(row);
    return found !== undefined && !isMade(found);
  }
}

/** Whether a word of an address or a DOM id, such as `category_id` or `line-items`, is the table's name in any number. */
function namesTable(word: string, table: string): boolean {
  const name = word
    .toLowerCase()
    .replace(/[-_]?id$/, '')
    .replaceAll('-', '_');
  return name.length > 2 && table.includes(name.slice(0, Math.max(name.length - 2, 4)));
}
