import type { Changes } from './changes';
import { type Effect, type Effects, ends, groupBy, type State } from './effect';
import { isHeading, isHidden, isLabel, type Phrase } from './phrases';
import type { Scene } from './scene';

const REGION = '[id]:not([id^=phx-]), form, section, aside, dialog, header, footer, main';

/** The effects outside any row: texts that came, changed, moved or went, forms and dialogs, and states. */
export function textEffects(came: Phrase[], went: Phrase[], states: State[], changes: Changes, scene: Scene): Effects {
  const gone = new Set(went.map(({ text }) => text));
  const partOf = ({ element }: Phrase): Element | undefined => changes.parts.find((part) => part.contains(element));
  const isMoved = (phrase: Phrase): boolean => gone.has(phrase.text) && partOf(phrase) !== undefined;
  const fresh = came.filter((phrase) => !isMoved(phrase));
  const output = fresh.filter((phrase) => !isLabel(phrase) && !isHidden(phrase));
  const inPlace = groupBy(
    output.filter((phrase) => !partOf(phrase)),
    ({ element }) => element.parentElement?.closest(REGION),
  );
  const inParts = groupBy(output.filter(partOf), (phrase) => partOf(phrase)?.parentElement);
  const main = [
    ...[...inPlace.values()].flatMap((phrases) => ends(phrases).map((phrase) => [phrase])),
    ...[...inParts.values()].flatMap(gistOf),
  ].map((phrases): Effect => ({ kind: 'text', phrases }));

  const moves = came.filter(isMoved).flatMap((phrase): Effect[] => {
    const into = partOf(phrase)?.parentElement;
    return into ? [{ kind: 'text_moved', phrase, into }] : [];
  });
  const labels: Effect = { kind: 'text', phrases: fresh.filter((phrase) => !output.includes(phrase)) };
  // While a form is being filled in, what goes or is enabled says little, and its submit shows the rest.
  if (scene.field === 'pending' || scene.field === 'pick') return { main, signs: [labels], closings: [] };
  const shown = new Set(came.map(({ text }) => text));
  const vanished = went.filter((phrase) => !shown.has(phrase.text) && !isHidden(phrase));
  return {
    main,
    signs: [{ kind: 'part_added', parts: changes.parts }, labels, { kind: 'state', states }, ...moves],
    closings: [
      { kind: 'part_gone', parts: [...changes.shrunk] },
      { kind: 'text_gone', phrases: [...vanished.filter((phrase) => !isLabel(phrase)), ...vanished.filter(isLabel)] },
    ],
  };
}

/** A new part of the page is known by its heading or its first text. Its last number is most often its result. */
function gistOf(phrases: Phrase[]): Phrase[][] {
  const known = [...phrases.filter(isHeading), ...phrases.filter((phrase) => !isHeading(phrase))];
  const result = phrases.findLast(({ text }) => /\d/.test(text));
  return result && result !== known[0] ? [known, [result]] : [known];
}
