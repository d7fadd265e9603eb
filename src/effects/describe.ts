import { arrivalEffects } from './arrival';
import type { Changes } from './changes';
import { type Effect, type Effects, ends, groupBy, type State } from './effect';
import { isNamed, isTyped, itemAround } from './items';
import { listEffects } from './list-effects';
import { isError, isHidden, isLabel, messageAround, type Phrase, phrasesIn, phrasesOf } from './phrases';
import type { Scene } from './scene';
import { changedStates } from './states';
import { textEffects } from './text-effects';
import { isSavedRow, valueEffects, withValues } from './values';

/** Says what a step did. Each changed text plays one part: a message, an error, a row's cell, a value, or other text. */
export function describeEffects(changes: Changes, scene: Scene): Effects {
  const { after, before, arrived, moved, changesByItself } = scene;
  const came = phrasesOf(changes.texts).filter(({ element }) => !changesByItself?.(element));
  const went = phrasesOf(changes.goneTexts).filter((phrase) => !isError(phrase));
  const states = changedStates(changes, scene).filter(({ element }) => !changesByItself?.(element));

  const isMessage = ({ element }: Phrase): boolean => messageAround(element, moved) !== undefined;
  const messages = messageEffects((moved ? phrasesIn(after.root) : came).filter(isMessage), scene);
  // A refused upload comes as a new row, with its error inside.
  const inNewRows = changes.lists.flatMap(({ added }) => ends(added).flatMap(phrasesIn));
  const errors = (arrived && scene.entered ? phrasesIn(after.root) : [...came, ...inNewRows]).filter(
    (phrase) => isError(phrase) && !isMessage(phrase),
  );
  const others = came.filter((phrase) => !isMessage(phrase) && !isError(phrase));
  const rows = changedRows(others, went, states, changes, scene);
  const lists = changes.lists.map((list) => listEffects(list, changes, scene));
  const main: Effect[] = [
    { kind: 'path' },
    ...messages,
    ...errors.filter((phrase) => !isHidden(phrase)).map((phrase): Effect => ({ kind: 'error', phrase })),
    ...lists.flatMap((effects) => effects.main),
    ...rows,
  ];
  const loose = others.filter(({ element }) => !itemAround(element, after));
  const looseGone = went.filter(({ element }) => !itemAround(element, before));
  const values = arrived ? arrivalEffects(scene) : valueEffects(loose, scene, []);
  const isValue = ({ element }: Phrase): boolean =>
    values.some((effect) => effect.kind === 'value' && effect.value.element === element);
  const texts = textEffects(
    loose.filter((phrase) => !isValue(phrase)),
    looseGone,
    states,
    changes,
    scene,
  );
  const title: Effect[] = scene.title && !arrived ? [{ kind: 'title', title: scene.title }] : [];
  return {
    main: [...main, ...values, ...texts.main],
    signs: [...texts.signs, ...title],
    closings: [...texts.closings, ...lists.flatMap((effects) => effects.closings)],
  };
}

/** A flash's message is its last text. What stands before that is a heading, such as "Success!". */
function messageEffects(phrases: Phrase[], { moved }: Scene): Effect[] {
  const readable = phrases.filter((phrase) => !isHidden(phrase) && !isLabel(phrase));
  return [...groupBy(readable, ({ element }) => messageAround(element, moved) as Element)].map(([box, inside]) => ({
    kind: 'message',
    box,
    phrases: inside.reverse(),
  }));
}

/** The rows that changed in place. Beside the person's own row, others that changed along with it are left out. */
function changedRows(came: Phrase[], went: Phrase[], states: State[], { was, parts }: Changes, scene: Scene): Effect[] {
  const { before, after, actedOn, typed } = scene;
  const phrasesBy = groupBy(came, ({ element }) => itemAround(element, after));
  const statesBy = groupBy(states, ({ element }) => itemAround(element, after));
  const goneBy = groupBy(went, ({ element }) => itemAround(element, before));
  const isActedOn = (row: Element): boolean => isNamed(was.get(row) as Element, actedOn, before);
  const changed = [...was]
    .filter(([row, old]) => phrasesBy.has(row) || ((statesBy.has(row) || goneBy.has(old)) && isActedOn(row)))
    .map(([row]) => row);
  const choices = [
    changed.filter((row) => isActedOn(row) || isSavedRow(row, scene)),
    changed.filter((row) => isTyped(row, typed)),
    changed,
  ];
  return ends(choices.find((rows) => rows.length > 0) ?? []).map((row) => ({
    kind: 'row_changed',
    row,
    phrases: withValues(phrasesBy.get(row) ?? [], scene),
    states: statesBy.get(row) ?? [],
    // What has made way for something else, as a name does for its field, is shown by that.
    gone: parts.some((part) => row.contains(part)) ? [] : (goneBy.get(was.get(row)) ?? []),
  }));
}
