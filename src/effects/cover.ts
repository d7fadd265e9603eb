import { type Assertion, assertionCall } from '../locate/calls';
import { predict } from '../locate/phoenix-test/predict';
import { stableParts } from '../locate/stable-text';
import {
  coverAddedRow,
  coverChangedRow,
  coverGoneRecord,
  coverOrder,
  coverRemovedRow,
  coverSavedRow,
} from './cover-rows';
import type { Effect, EffectOf } from './effect';
import { fieldsIn, filledFieldsIn, formsIn, goneText, inState, texts, textsIn } from './element-attempts';
import { pathOptions } from './path';
import { FLASH, isHeading } from './phrases';
import { type Attempt, being, each, firstOf, type Has, type Tools } from './prover';
import { inRow, named } from './row-attempts';
import type { Scene } from './scene';
import { withText } from './selectors';

/** The assertions that show one effect. There are none where nothing about it would read the same in a test. */
export function cover(effect: Effect, tools: Tools): Assertion[] {
  return (COVERS[effect.kind] as (effect: Effect, tools: Tools) => Assertion[])(effect, tools);
}

const COVERS: { [Kind in Effect['kind']]: (effect: EffectOf<Kind>, tools: Tools) => Assertion[] } = {
  path: (_, { scene }) => coverPath(scene),
  title: coverTitle,
  message: coverMessage,
  error: ({ phrase }, tools) => tools.prover.came(being({ kind: 'error' }, texts([phrase], tools))),
  value: coverValue,
  row_saved: coverSavedRow,
  row_added: coverAddedRow,
  row_shown: ({ rows }, { prover, scene }) => prover.shows(each(rows, (row) => named(row, scene.after))),
  row_removed: coverRemovedRow,
  record_gone: coverGoneRecord,
  row_changed: coverChangedRow,
  rows_ordered: coverOrder,
  text: ({ phrases }, tools) => tools.prover.came(texts(phrases, tools)),
  text_moved: ({ phrase, into }, tools) => tools.prover.came(textsIn(into, phrase, tools)),
  text_gone: ({ phrases }, { prover, scene }) => prover.went(each(phrases, (phrase) => goneText(phrase, scene.before))),
  state: ({ states }, { prover, scene }) => prover.came(each(states, (state) => inState(state, scene.after))),
  part_added: ({ parts }, { prover, scene: { after } }) =>
    prover.came(each([formsIn, fieldsIn], (find) => each(parts, (part) => find(part, after)))),
  part_gone: ({ parts }, { prover, scene: { before } }) =>
    prover.went(each([formsIn, filledFieldsIn, fieldsIn], (find) => each(parts, (part) => find(part, before)))),
};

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

/** A test gets the title with its HTML escapes, so only a part without any is asserted. */
function coverTitle({ title }: EffectOf<'title'>, { prover, scene }: Tools): Has[] {
  const parts = stableParts(title, scene.after.ids, 'known').flatMap((part) => part.split(/\s*[&<>"']\s*/));
  return prover.came(parts.filter(Boolean).map((text) => ({ selector: 'title', text })));
}

/** Where an id or a time cuts a message in pieces, those with a number or an entered value count beside the longest. */
function coverMessage({ box, phrases }: EffectOf<'message'>, tools: Tools): Has[] {
  const { prover, scene, wording } = tools;
  // A flash does not outlast its page, so on another page it is new even if it reads like the last one.
  const prove = (attempts: Iterable<Attempt>): Has[] =>
    prover[scene.moved && box.matches(FLASH) ? 'made' : 'came'](being({ kind: 'message' }, attempts));
  const found = prove(each(phrases, (phrase) => textsIn(box, phrase, tools)));
  const facts = phrases.flatMap((phrase) => wording.partsOf(phrase)).filter((part) => wording.holdsFact(part));
  return [...found, ...facts.flatMap((text) => prove(withText(box, text, scene.after)))];
}

function coverValue({ value, label }: EffectOf<'value'>, { prover, scene, wording }: Tools): Has[] {
  const text = wording.textOf(value) ?? value.spelling;
  const prove = (attempts: Iterable<Attempt>): Has[] => prover[scene.arrived ? 'made' : 'came'](attempts);
  return firstOf(
    () => (label ? prove(inRow({ ...value, text }, label, scene.after)) : []),
    () => prove(being({ kind: isHeading(value) ? 'heading' : 'text' }, withText(value.element, text, scene.after))),
  );
}
