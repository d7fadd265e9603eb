import { chunksOf, unique } from '../locate/dom';
import { listSelectors, rowKeys } from '../locate/rows';
import type { Effect } from './effect';
import { isNamed, itemAround, nameOf } from './items';
import type { KnownRow } from './known-rows';
import { isHeading, isHidden, isLabel, messageAround, type Phrase, phrasesIn } from './phrases';
import type { Scene } from './scene';
import { isDetail, isSavedRow, savedRow, valueEffects, valuesInRow } from './values';

/**
 * The effects of a step on the page that it led to. Most of that page is the database's and not the step's, so only
 * what ties it to the person counts: the values that they saved, or else the record or the link that they came by.
 */
export function arrivalEffects(scene: Scene): Effect[] {
  const phrases = phrasesIn(scene.after.root).filter(
    (phrase) => !isHidden(phrase) && !messageAround(phrase.element, true),
  );
  const saved = savedEffects(phrases, scene);
  return saved.length > 0 ? saved : (goneRecord(scene) ?? subjectOf(phrases, scene));
}

function savedEffects(phrases: Phrase[], scene: Scene): Effect[] {
  if (!scene.entered) return [];
  const { held } = scene.entered;
  const rows = rowsShowing(phrases, held, scene).filter((row) => isSavedRow(row, scene));
  const shown = rows.map((row) => ({ row, values: valuesInRow(row, scene) }));
  const [best] = shown.sort((one, other) => other.values.length - one.values.length);
  if (!best) return valueEffects(phrases, scene, []);
  const { row, values } = best;
  const outside = phrases.filter(({ element }) => !itemAround(element, scene.after));
  return [savedRow(row, scene, changedCells(row, scene)), ...valueEffects(outside, scene, values)];
}

function rowsShowing(phrases: Phrase[], texts: string[], { after }: Scene): Element[] {
  const words = texts.filter((text) => /\p{L}/u.test(text));
  const showing = phrases.filter(({ text }) => words.some((each) => text.includes(each)));
  return unique(showing.flatMap(({ element }) => itemAround(element, after) ?? []));
}

/** The cells that read otherwise than when the person left this list by that row. A tick may show there as `Yes`. */
function changedCells(row: Element, { after, knownRows = [], entered }: Scene): Phrase[] {
  const inThisList = knownRows.filter(({ list }) => list === listSelectors(row, after)[0]);
  const known = inThisList.findLast(({ name }) => isNamed(row, name, after));
  if (!known || (entered && known !== knownRows.at(-1))) return [];
  return phrasesIn(row).filter((phrase) => !isLabel(phrase) && !known.texts.includes(phrase.text));
}

/** The person opened a record, acted on its own page, and is back at a list that no longer has it. */
function goneRecord({ before, after, knownRows = [], writes, entered }: Scene): Effect[] | undefined {
  const known: KnownRow | undefined = knownRows.at(-1);
  if (!known || !writes || entered || known.path !== after.path) return undefined;
  const { name, list } = known;
  const was = chunksOf(before.root).find(({ element, text }) => text.includes(name) && !messageAround(element));
  const isListed = after.query(list).some((row) => isNamed(row, name, after));
  return was && !isListed ? [{ kind: 'record_gone', name, list, was }] : undefined;
}

/** The latest record that the person has dealt with and that the page shows, or else a heading that echoes their link. */
function subjectOf(phrases: Phrase[], scene: Scene): Effect[] {
  const { after, actedOn, knownRows = [], typed = [], target } = scene;
  const headings = phrases.filter(isHeading);
  const names = unique([actedOn ?? [], knownRows.map(({ name }) => name).reverse(), typed].flat());
  for (const name of names.filter((each) => /\p{L}{2}/u.test(each))) {
    const heading = headings.find(({ text, element }) => text.includes(name) && !itemAround(element, after));
    if (heading) return [{ kind: 'value', value: { ...heading, spelling: name } }];
    const rows = rowsShowing(phrases, [name], scene).filter((row) => isNamed(row, name, after));
    const [row] = rows.filter((each) => !isDetail(each, after) || nameOf(each, after) === name);
    const key = row && rowKeys(row, after).find(({ text }) => text === name);
    if (row) return [{ kind: 'row_saved', row, key, cells: changedCells(row, scene) }];
    const detail = name === actedOn && phrases.find((phrase) => phrase.text === name && !isLabel(phrase));
    if (detail) return [{ kind: 'value', value: { ...detail, spelling: name } }];
  }
  const link = target?.name.toLowerCase();
  return [{ kind: 'text', phrases: headings.filter(({ text }) => text.toLowerCase() === link) }];
}
