import { chunksOf } from '../locate/dom';
import { isRecord, rowKeys, rowsAround } from '../locate/rows';
import { isStableText } from '../locate/stable-text';
import { type Attempt, type Change, type Comparison, SCORE } from './change';
import { inItsRow, neededRow, withTexts } from './selectors';

const NOT_OUTPUT = 'form, nav, button, label, a, [hidden], .hidden';
const NUMBER = /^[^\p{L}\p{N}-]*(-?\d+(?:\.\d+)?)(?:[^\p{L}\p{N}]*|\s\p{L}{1,3})$/u;

/**
 * Where the page shows a number, an option or a tick that a form has just saved. Any row may hold the same by chance,
 * so in a list only the row of the form's own record counts.
 */
export function savedValues({ after, entered }: Comparison): Change[] {
  if (!entered) return [];
  const chunks = chunksOf(after.root as Element);
  const shown = entered.values.flatMap((value) => chunks.filter(({ text }) => shows(text, value)));
  return shown.flatMap((chunk): Change[] => {
    if (chunk.element.closest(NOT_OUTPUT) || !isStableText(chunk.text, after.ids)) return [];
    const row = rowsAround(chunk.element, after).find((item) => item.matches('tr') || isRecord(item, after));
    const key = row && rowKeys(row, after)[0]?.text;
    if (row && !entered.held.includes(key ?? '')) return [];
    const attempts = (): Iterable<Attempt> =>
      row ? inItsRow(chunk, row, after) : withTexts(chunk.element, [chunk.text], after, true);
    return [
      {
        type: 'assert_has',
        score: SCORE.savedValue,
        subject: 'typed',
        attempts,
        isSaved: true,
        row: row && neededRow(row, after),
      },
    ];
  });
}

/** `21` is shown as `21.0`, `$21.00` or `21 kg`, and the option `Active` as `active`. */
function shows(text: string, value: string): boolean {
  if (text.toLowerCase() === value.toLowerCase()) return true;
  return /^-?[\d.]+$/.test(value) && Number(NUMBER.exec(text.replace(/(?<=\d),(?=\d{3})/g, ''))?.[1]) === Number(value);
}
