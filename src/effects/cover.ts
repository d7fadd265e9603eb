import { attributeSelector, containsSelector, idSelector } from '../common/css';
import type { About } from '../flow/assertion-steps';
import { scopeNames } from '../locate/anchors';
import { type Assertion, assertionCall } from '../locate/calls';
import { chunksOf, isField } from '../locate/dom';
import { predict } from '../locate/phoenix-test/predict';
import { elementText } from '../locate/phoenix-test/text';
import { uniqueSelector } from '../locate/routes';
import { stableParts } from '../locate/stable-text';
import type { Effect, EffectOf, ShownValue, State } from './effect';
import { itemAround, nameOf } from './items';
import { pathOptions } from './path';
import { FLASH, isHeading, isHidden, isLabel, messageAround, type Phrase } from './phrases';
import type { Attempt, Has, Prover } from './prover';
import { counted, inOrder, inPlace, inRow, named } from './row-attempts';
import type { Scene, Side } from './scene';
import { withText } from './selectors';
import { isFlag } from './states';
import type { Wording } from './wording';

const PARTS = 'form, dialog, [role=dialog]';

export interface Tools {
  scene: Scene;
  prover: Prover;
  wording: Wording;
}

/** The assertions that show one effect. There are none where nothing about it would read the same in a test. */
export function cover(effect: Effect, tools: Tools): Assertion[] {
  return (COVERS[effect.kind] as (effect: Effect, tools: Tools) => Assertion[])(effect, tools);
}

const COVERS: { [Kind in Effect['kind']]: (effect: EffectOf<Kind>, tools: Tools) => Assertion[] } = {
  path: (_, { scene }) => coverPath(scene),
  // A test gets the title with its HTML escapes.
  title: ({ title }, { prover, scene }) =>
    prover.came(
      stableParts(title, scene.after.ids, 'known')
        .flatMap((part) => part.split(/\s*[&<>"']\s*/).filter(Boolean))
        .map((text) => ({ selector: 'title', text })),
    ),
  message: coverMessage,
  error: ({ phrase }, tools) => tools.prover.came(texts([phrase], tools, 'error')),
  value: ({ value, label }, tools) => coverValue(value, label, tools),
  row_saved: coverSavedRow,
  row_added: ({ rows }, { prover, scene }) => prover.came(anyRow(rows, scene.after, scene.after)),
  row_shown: ({ rows }, { prover, scene }) => prover.shows(each(rows, (row) => named(row, scene.after))),
  row_removed: coverRemovedRow,
  record_gone: coverGoneRecord,
  row_changed: coverChangedRow,
  rows_ordered: ({ runs }, { prover, scene }) =>
    prover
      .shows(each(runs, (run) => inOrder(run, scene.after)))
      .concat(prover.came(each(runs.flat(), (row) => inPlace(row, scene.after))))
      .slice(0, 1),
  text: ({ phrases }, tools) => tools.prover.came(texts(phrases, tools)),
  text_moved: ({ phrase, into }, tools) => tools.prover.came(textsIn(into, phrase, tools)),
  text_gone: ({ phrases }, { prover, scene }) => prover.went(each(phrases, (phrase) => goneText(phrase, scene.before))),
  state: ({ states }, { prover, scene }) => prover.came(each(states, (state) => inState(state, scene.after))),
  part_added: ({ parts }, { prover, scene }) => prover.came(each(parts, (part) => partsIn(part, scene.after))),
  part_gone: ({ parts }, { prover, scene }) => prover.went(each(parts, (part) => partsIn(part, scene.before, PARTS))),
};

function* each<Item>(items: Item[], attempts: (item: Item) => Iterable<Attempt>): Generator<Attempt> {
  for (const item of items) yield* attempts(item);
}

function* being(about: About, attempts: Iterable<Attempt>): Generator<Attempt> {
  for (const attempt of attempts) yield { ...attempt, about };
}

function orElse(found: Has[], next: () => Has[]): Has[] {
  return found.length > 0 ? found : next();
}

function coverPath({ before, after, allows }: Scene): Assertion[] {
  const { path, query } = pathOptions(after.path, after.ids);
  const on = (address: string, assertion: Assertion): string =>
    predict({ ...after.page, path: address }, assertionCall(assertion)).kind;
  const attempts: Assertion[] = [
    { type: 'assert_path', path },
    { type: 'assert_path', path, query },
  ];
  const fits = (assertion: Assertion): boolean =>
    on(before.path, assertion) === 'fail' && on(after.path, assertion) === 'pass' && allows?.(assertion) !== false;
  return attempts.filter(fits).slice(0, 1);
}

function textsIn(element: Element, phrase: Phrase, { wording, scene }: Tools): Iterable<Attempt> {
  return each(wording.partsOf(phrase).slice(0, 2), (text) =>
    being({ kind: 'text' }, withText(element, text, scene.after)),
  );
}

function texts(phrases: Phrase[], tools: Tools, kind?: About['kind']): Iterable<Attempt> {
  return each(phrases, (phrase) =>
    being({ kind: kind ?? (isHeading(phrase) ? 'heading' : 'text') }, textsIn(phrase.element, phrase, tools)),
  );
}

/** A flash does not outlast its page, so on another page it is new even if it reads like the last one. */
function coverMessage({ box, phrases }: EffectOf<'message'>, tools: Tools): Has[] {
  const attempts = each(phrases, (phrase) => being({ kind: 'message' }, textsIn(box, phrase, tools)));
  return tools.scene.moved && box.matches(FLASH) ? tools.prover.shows(attempts) : tools.prover.came(attempts);
}

/** The steady part of the phrase that holds the value, or else the value as the page spells it. */
function textOf(cell: ShownValue | Phrase, { wording }: Tools): string | undefined {
  const parts = wording.partsOf(cell);
  return 'spelling' in cell ? (parts.find((part) => part.includes(cell.spelling)) ?? cell.spelling) : parts[0];
}

function coverValue(value: ShownValue, label: Element | undefined, tools: Tools): Has[] {
  const { prover, scene } = tools;
  const text = textOf(value, tools) ?? value.spelling;
  const prove = (attempts: Iterable<Attempt>): Has[] =>
    scene.arrived ? prover.shows(attempts) : prover.came(attempts);
  const alone = (): Has[] =>
    prove(being({ kind: isHeading(value) ? 'heading' : 'text' }, withText(value.element, text, scene.after)));
  return label ? orElse(prove(inRow({ ...value, text }, label, scene.after)), alone) : alone();
}

/** One assertion for each cell. They find the row by its name, so that needs none of its own. */
function cellsOf(
  row: Element,
  cells: (ShownValue | Phrase)[],
  prove: (attempts: Iterable<Attempt>) => Has[],
  tools: Tools,
): Has[] {
  const { after } = tools.scene;
  const name = nameOf(row, after);
  const wanted = cells.flatMap((cell) => {
    const text = textOf(cell, tools);
    return text ? [{ element: cell.element, text }] : [];
  });
  const others = wanted.filter(({ text }) => text !== name).flatMap((cell) => prove(inRow(cell, row, after)));
  const isNameShown = others.some(({ selector }) => selector.includes(containsSelector(name ?? '')));
  return wanted.some(({ text }) => text === name) && !isNameShown ? [...prove(named(row, after)), ...others] : others;
}

function coverSavedRow({ row, cells }: EffectOf<'row_saved'>, tools: Tools): Has[] {
  const { prover, scene } = tools;
  const prove = (attempts: Iterable<Attempt>): Has[] =>
    scene.arrived ? prover.shows(attempts) : prover.came(attempts);
  return orElse(cellsOf(row, cells, prove, tools), () => prove(anyRow([row], scene.after, scene.after)));
}

/** Any of the rows by its name, and failing that by the number of its twins on the page `after`. */
function* anyRow(rows: Element[], side: Side, after: Side): Generator<Attempt> {
  yield* each(rows, (row) => named(row, side));
  yield* each(rows.slice(0, 1), (row) => counted(row, side, after));
}

function coverRemovedRow({ rows, parent, neighbours }: EffectOf<'row_removed'>, { prover, scene }: Tools): Has[] {
  const { before, after } = scene;
  const gone = prover.went(each(rows, (row) => named(row, before, parent)));
  if (gone.length === 0) return prover.came(each(rows.slice(0, 1), (row) => counted(row, before, after)));
  return [...gone, ...prover.stayed(each(neighbours, (row) => named(row, after)))];
}

function coverGoneRecord({ name, list, was }: EffectOf<'record_gone'>, { prover, scene }: Tools): Has[] {
  const shown = prover.showed(being({ kind: 'text' }, withText(was.element, name, scene.before)));
  const about: About = { kind: 'row', rows: [{ name }] };
  const gone: Has = { type: 'refute_has', selector: list, text: name, about };
  return shown.length > 0 && predict(scene.after.page, assertionCall(gone)).kind === 'pass' ? [...shown, gone] : [];
}

/** Every text that the row now shows. Without one, its state, a control's new name, or a text that it has lost. */
function coverChangedRow({ row, phrases, states, gone }: EffectOf<'row_changed'>, tools: Tools): Has[] {
  const { prover, scene } = tools;
  const came = (attempts: Iterable<Attempt>): Has[] => prover.came(attempts);
  const output = phrases.filter((phrase) => !isLabel(phrase) && !isHidden(phrase));
  const ways = [
    () => cellsOf(row, output, came, tools),
    () => came(each(states, (state) => inState(state, scene.after))),
    () => cellsOf(row, phrases.filter(isLabel), came, tools).slice(0, 1),
    () => came(texts(phrases, tools)),
    () => prover.went(each(gone, (phrase) => goneCell(phrase, row, scene.before))),
  ];
  return ways.reduce<Has[]>(orElse, []);
}

function goneCell({ element, text }: Phrase, now: Element, before: Side): Iterable<Attempt> {
  const old = itemAround(element, before);
  const [part] = stableParts(text, before.ids, 'all');
  return old && part ? inRow({ element, text: part }, old, before, now) : [];
}

function goneText({ element, text }: Phrase, before: Side): Iterable<Attempt> {
  const box = messageAround(element);
  const attempts = each(stableParts(text, before.ids, 'all').slice(0, 1), (part) =>
    withText(box ?? element, part, before),
  );
  return being({ kind: box ? 'message' : 'text' }, attempts);
}

function* inState({ element, name, value }: State, after: Side): Generator<Attempt> {
  const selector = uniqueSelector(element, after);
  const present = isFlag(name) || !value ? `[${name}]` : attributeSelector(name, value);
  const suffix = value === null ? `:not(${present})` : present;
  const row = itemAround(element, after);
  const rowName = row && nameOf(row, after);
  const about: About = {
    kind: 'state',
    name: element === row ? undefined : labelOf(element, after),
    rows: rowName ? [{ name: rowName }] : undefined,
    state: stateWords(name, value),
  };
  if (selector) yield { selector: selector.endsWith(suffix) ? selector : selector + suffix, element, suffix, about };
}

/** `pressed` for `aria-pressed="true"`, `not open` for an `open` that has gone, `done` for `data-state="done"`. */
function stateWords(name: string, value: string | null): string {
  const word = name.replace(/^(?:aria|data)-/, '');
  if (value === null || value === 'false') return `not ${word}`;
  return isFlag(name) || value === '' || value === 'true' ? word : `marked ${value}`;
}

function labelOf(element: Element, side: Side): string | undefined {
  const label = isField(element) ? element.labels?.[0] : element;
  const text = (label && chunksOf(label)[0]?.text) ?? element.getAttribute('aria-label') ?? '';
  return stableParts(text, side.ids, 'known')[0];
}

/** A form or a dialog by its name, and then a field, as one more line of a nested form has. */
function* partsIn(
  part: Element,
  side: Side,
  kinds = `${PARTS}, input:not([type=hidden]), select, textarea`,
): Generator<Attempt> {
  for (const element of [part, ...part.querySelectorAll(kinds)].filter((inner) => inner.matches(kinds))) {
    const field = side.ids.isStable(element, 'id') ? idSelector(element.id) : undefined;
    const selector = isField(element) ? (field ?? uniqueSelector(element, side)) : scopeNames(element, side)[0];
    const label = isField(element) ? element.labels?.[0] : undefined;
    const about: About = isField(element)
      ? { kind: 'field', name: label && elementText(label) }
      : { kind: 'part', name: element.localName === 'form' ? 'form' : 'dialog' };
    if (selector) yield { selector, element, about };
  }
}
