import { containsSelector } from '../common/css';
import type { About } from '../flow/assertion-steps';
import { assertionCall } from '../locate/calls';
import { childrenOf } from '../locate/dom';
import { predict } from '../locate/phoenix-test/predict';
import { rowKeys } from '../locate/rows';
import { stableParts } from '../locate/stable-text';
import type { EffectOf, ShownValue } from './effect';
import { fieldsIn, inState, texts } from './element-attempts';
import { isNamed, itemAround, nameOf, namingField } from './items';
import { isHidden, isLabel, type Phrase, phraseOf } from './phrases';
import { type Attempt, being, each, firstOf, type Has, type Tools } from './prover';
import { counted, holding, inOrder, inPlace, inRow, inRowHolding, named } from './row-attempts';
import type { Scene, Side } from './scene';
import { withText } from './selectors';

type Cell = ShownValue | Phrase;

/** How a row and its cells are written, and what must be so for an attempt to be taken. */
interface Way {
  name: string | undefined;
  prove: (attempts: Iterable<Attempt>) => Has[];
  row: (row: Element, side: Side) => Iterable<Attempt>;
  cell: (cell: Phrase, row: Element, side: Side) => Iterable<Attempt>;
}

/** One assertion for each cell. They find the row by its name, so that needs none of its own. */
function coverCells(row: Element, cells: Cell[], way: Way, { scene: { after }, wording }: Tools): Has[] {
  const { name } = way;
  const wanted = cells.flatMap((cell) => {
    const text = wording.textOf(cell);
    return text ? [{ element: cell.element, text }] : [];
  });
  const others = wanted.filter(({ text }) => text !== name).flatMap((cell) => way.prove(way.cell(cell, row, after)));
  const isNameShown = others.some(({ selector }) => selector.includes(containsSelector(name ?? '')));
  const isNameWanted = wanted.some(({ text }) => text === name);
  return isNameWanted && !isNameShown ? [...way.prove(way.row(row, after)), ...others] : others;
}

export function coverSavedRow({ row, cells, key }: EffectOf<'row_saved'>, tools: Tools): Has[] {
  const { prover, scene } = tools;
  const isTwin = hasOlderTwin(row, scene);
  // A row that is named by a field had that name while it was still being typed.
  const isNew = scene.arrived || isTwin || namingField(row, scene.after) !== undefined;
  const prove = (attempts: Iterable<Attempt>): Has[] => prover[isNew ? 'made' : 'came'](attempts);
  const name = nameOf(row, scene.after);
  // The row's first text may be its author's name, and a test has another user.
  const keyCell = cells.find(({ element }) => element === key?.element);
  const text = (keyCell && tools.wording.textOf(keyCell)) ?? key?.text ?? '';
  const way: Way =
    key && (isTwin || key.text !== name)
      ? {
          prove,
          name: text,
          row: (_, side) => holding(text, row, side),
          cell: (cell, _, side) => inRowHolding(key, cell, row, side),
        }
      : { prove, name, row: anyName, cell: inRow };
  return firstOf(
    () => coverCells(row, cells, way, tools),
    () => prove(way.row(row, scene.after)),
  );
}

/** An earlier try of the same flow leaves a row of the same name behind. A test will not have that one. */
function hasOlderTwin(row: Element, { after, typed = [] }: Scene): boolean {
  const name = nameOf(row, after);
  const twins = childrenOf(row.parentElement).filter(
    (other) => other.textContent.includes(name ?? '') && isNamed(other, name, after),
  );
  const made = typed.filter((value) => value === name).length;
  return made > 0 && twins.length > made;
}

function* anyName(row: Element, side: Side): Generator<Attempt> {
  yield* named(row, side);
  yield* counted(row, side, side);
}

export function coverAddedRow({ rows }: EffectOf<'row_added'>, { prover, wording, scene: { after } }: Tools): Has[] {
  // An entry of a log is one sentence, and its end says what happened.
  const sentence = (row: Element): Attempt[] => {
    const [key] = rowKeys(row, after);
    const phrase = key && phraseOf(key);
    const text = phrase && phrase.element === key.element && wording.textOf(phrase);
    return text && text !== key.text
      ? holding(text, row, after).map(({ selector }) => ({ selector, text, about: { kind: 'text' } }))
      : [];
  };
  return firstOf(
    () => prover.came(each(rows.slice(0, 1), sentence)),
    () => prover.came(each(rows, (row) => named(row, after))),
    () => prover.came(each(rows.slice(0, 1), (row) => counted(row, after, after))),
    () => prover.came(each(rows.slice(0, 1), (row) => fieldsIn(row, after))),
  );
}

export function coverRemovedRow(
  { rows, parent, neighbours }: EffectOf<'row_removed'>,
  { prover, scene }: Tools,
): Has[] {
  const { before, after } = scene;
  const gone = prover.went(each(rows, (row) => named(row, before, parent)));
  if (gone.length === 0) return prover.came(each(rows.slice(0, 1), (row) => counted(row, before, after)));
  return [...gone, ...prover.stayed(each(neighbours, (row) => named(row, after)))];
}

export function coverGoneRecord({ name, list, was }: EffectOf<'record_gone'>, { prover, scene }: Tools): Has[] {
  const shown = prover.showed(being({ kind: 'text' }, withText(was.element, name, scene.before)));
  const about: About = { kind: 'row', rows: [{ name }] };
  const gone: Has = { type: 'refute_has', selector: list, text: name, about };
  return shown.length > 0 && predict(scene.after.page, assertionCall(gone)).kind === 'pass' ? [...shown, gone] : [];
}

export function coverOrder({ runs }: EffectOf<'rows_ordered'>, { prover, scene: { after } }: Tools): Has[] {
  return firstOf(
    () => prover.shows(each(runs, (run) => inOrder(run, after))),
    () => prover.came(each(runs.flat(), (row) => inPlace(row, after))),
  );
}

/** Every text that the row now shows. Without one, its state, a control's new name, or a text that it has lost. */
export function coverChangedRow({ row, phrases, states, gone }: EffectOf<'row_changed'>, tools: Tools): Has[] {
  const { prover, scene } = tools;
  const way: Way = {
    prove: (attempts) => prover.came(attempts),
    name: nameOf(row, scene.after),
    row: named,
    cell: inRow,
  };
  const output = phrases.filter((phrase) => !isLabel(phrase) && !isHidden(phrase));
  const labels = phrases.filter((phrase) => isLabel(phrase) && !phrase.element.closest('form'));
  return firstOf(
    () => coverCells(row, output, way, tools),
    () => prover.came(each(states, (state) => inState(state, scene.after))),
    () => coverCells(row, labels, way, tools).slice(0, 1),
    () => prover.came(texts(output, tools)),
    () => prover.went(each(gone, (phrase) => goneCell(phrase, row, scene.before))),
  );
}

function goneCell({ element, text }: Phrase, now: Element, before: Side): Iterable<Attempt> {
  const old = itemAround(element, before);
  const [part] = stableParts(text, before.ids, 'all');
  return old && part ? inRow({ element, text: part }, old, before, now) : [];
}
