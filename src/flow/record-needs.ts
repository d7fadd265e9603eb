// What a flow relies on that was on its pages before it acted. All of it is read from what was sent and what changed.

import { baseName } from './files';
import type { SentEvent } from './sent-event';
import type { ActionStep, HasStep, Step } from './step';
import { isAction, isFieldStep, isHas, targetOf } from './step-kinds';

const MAX_REMEMBERED = 200;
/** A selector of rows, or of something in one. */
const IN_ROW = /(?:^|[\s>])(?:tr|td|li|article)(?![\w-])/;
const ROW_POSITION = /^(.*?\b(?:tr|li|article)):nth-(?:child|of-type)\((\d+)/;

/** What the flow has done so far. */
class History {
  /** Typed texts that the flow has stored, and those typed since the last step that could store them. */
  #made: string[] = [];
  #typed: string[] = [];
  /** The latest action may have stored something, so what it brought onto the page is its own result. */
  justWrote = false;
  hasWritten = false;
  /** The latest action brought other rows, as a filter or a pager does. */
  justListed = false;
  /** The name of the latest action's element, which was on the page before it. */
  actedOn: string | undefined;

  hasMade(text: string): boolean {
    return this.#made.some((made) => made.includes(text) || (made.length > 2 && text.includes(made)));
  }

  #remember(texts: string[]): void {
    this.#made = [...this.#made, ...texts.filter(Boolean)].slice(-MAX_REMEMBERED);
  }

  follow(step: ActionStep): void {
    if (step.type === 'upload') this.#remember(step.files.map(baseName));
    if (step.type === 'paste' && typeof step.value === 'string') this.#remember([step.value]);
    this.#typed.push(...typedBy(step));
    const lists = listsRows(step, this.#typed);
    this.justWrote = !lists && mayWrite(step);
    this.justListed = lists || (step.lands?.by === 'patch' && !this.justWrote);
    this.actedOn = targetOf(step)?.name;
    this.hasWritten ||= this.justWrote;
    if (this.justWrote) this.#remember(this.#typed);
    if (this.justWrote || lists || step.lands) this.#typed = [];
  }
}

/** Each gives the names of the stored records that a step relies on. */
const NAMES: ((step: Step, history: History) => (string | undefined)[])[] = [
  rowActedOn,
  recordOpened,
  optionsChosen,
  rowsAsserted,
];

/** Each says what else a step relies on. */
const AMOUNTS: ((step: Step, history: History) => string | undefined)[] = [rowPosition, countAsserted];

/** Noun phrases, such as `a record shown as "Widget" on /products`, with the step that first relies on each. */
export function recordNeeds(steps: Step[]): { stepId: string; text: string }[] {
  const history = new History();
  /** The names that have been listed, or that were a step's result. */
  const known = new Set<string>();
  return steps.flatMap((step) => {
    const names = NAMES.flatMap((rule) => rule(step, history)).filter(isName);
    const unknown = names.filter((name) => !history.hasMade(name) && !known.has(name) && known.add(name));
    const fresh = isResult(step, history) ? unknown.filter((name) => name === history.actedOn) : unknown;
    const needs = [
      ...fresh.map((name) => `a record shown as "${name}"`),
      ...AMOUNTS.flatMap((rule) => rule(step, history) ?? []),
    ];
    if (isAction(step)) history.follow(step);
    const where = step.page ? ` on ${(step.page.pattern ?? step.page.path).split('?')[0]}` : '';
    return needs.map((need) => ({ stepId: step.id, text: need + where }));
  });
}

/** One letter is the part of a row that a search has marked. */
function isName(text: string | undefined): text is string {
  return text !== undefined && !/^[a-z]?$/.test(text);
}

/** A guard and an order are about rows that the step found there. */
function isResult(step: Step, { justWrote }: History): boolean {
  return justWrote && step.type === 'assert_has' && !step.guard && step.about?.kind !== 'order' && !step.at;
}

function rowActedOn(step: Step): (string | undefined)[] {
  const { row, record } = targetOf(step) ?? {};
  const isItem = row?.record || (row?.inner !== undefined && IN_ROW.test(row.css) && !/\bnav\b/.test(row.css));
  return [record ?? (isItem ? row?.text : undefined)];
}

/** A link outside any row, which leads to a record's own page under that record's name. */
function recordOpened(step: Step, { hasWritten }: History): string[] {
  if (hasWritten) return [];
  if (step.type !== 'click_link' || step.target.row || step.target.record || step.page?.pattern) return [];
  const [event] = step.events ?? [];
  const isOwnPage = event && 'pattern' in event && /\/\*$/.test(event.pattern ?? '');
  return isOwnPage ? [step.target.name] : [];
}

function optionsChosen(step: Step): string[] {
  if (!isFieldStep(step)) return [];
  if (step.type !== 'select') return step.field?.record ? [step.target.name] : [];
  const wasSearched = step.combobox?.opening.some(({ type, events }) => type === 'fill_in' && events?.length);
  return step.field?.record || wasSearched ? step.options.map(({ text, part }) => part ?? text) : [];
}

function rowsAsserted(step: Step, history: History): (string | undefined)[] {
  if (!isHas(step)) return [];
  const named = step.about?.rows?.map(({ name }) => name);
  if (step.row?.record) return named ?? [step.row.text];
  return history.justListed && isAboutRows(step) ? (named ?? [step.row?.text ?? step.text]) : [];
}

function isAboutRows({ about, selector }: HasStep): boolean {
  return about ? ['row', 'cell', 'order'].includes(about.kind) : IN_ROW.test(selector);
}

function rowPosition(step: Step, { hasWritten }: History): string | undefined {
  const { kind, inline, within, selector } = targetOf(step)?.locator ?? {};
  const [, rows, position] = ROW_POSITION.exec(inline ?? within ?? selector ?? '') ?? [];
  return kind === 'position' && rows && !hasWritten ? `a row in place ${position} of "${rows}"` : undefined;
}

/** A number of rows, or a text with a number that a filter or a pager has changed. */
function countAsserted(step: Step, { hasWritten, justListed }: History): string | undefined {
  if (step.type !== 'assert_has' || hasWritten) return undefined;
  if (step.count) return isAboutRows(step) ? `exactly ${step.count} of "${step.selector}"` : undefined;
  // A number that the address holds too is that of a page, not of records.
  const inAddress: string[] = step.page?.path.match(/\d+/g) ?? [];
  const numbers = step.text?.match(/\d+/g) ?? [];
  const isTotal = justListed && !isAboutRows(step) && numbers.some((number) => !inAddress.includes(number));
  return isTotal ? `enough records to show "${step.text}"` : undefined;
}

function typedBy(step: ActionStep): string[] {
  const isText = step.type === 'fill_in' && step.field?.type !== 'search';
  return isText && typeof step.value === 'string' ? [step.value.trim()] : [];
}

function rowsChangedBy({ events = [] }: ActionStep): { added: number; removed: number } {
  const last = events.at(-1);
  return (last && 'rows' in last ? last.rows : undefined) ?? { added: 0, removed: 0 };
}

/** A search, a filter or a pager: it puts the typed text in the address, brings several rows, or only takes some away. */
function listsRows(step: ActionStep, typed: string[]): boolean {
  const query = [...new URLSearchParams(step.lands?.path.split('?')[1]).values()];
  if (typed.some((text) => text !== '' && query.includes(text))) return true;
  const { added, removed } = rowsChangedBy(step);
  const submits = step.events?.some(({ type }) => type === 'submit');
  return added > 1 || (removed > 0 && added === 0) || (removed > 1 && !submits);
}

/** Typing stores something only where a row shows it at once. Of a step that was not recorded, nothing is known. */
function mayWrite(step: ActionStep): boolean {
  if (!step.events) return !isFieldStep(step);
  if (step.type === 'fill_in' || step.type === 'select') return rowsChangedBy(step).added === 1;
  return step.type !== 'visit' && step.events.some(asksForChange);
}

function asksForChange(event: SentEvent): boolean {
  if (event.type === 'request') return event.method !== 'get';
  return !['change', 'patch', 'navigate', 'focus'].includes(event.type);
}
