import type { HasStep } from '../flow/step';
import type { Problem } from '../flow/target';
import { cssString } from './browser/css';
import * as ex from './elixir';
import { assert } from './ex-unit-helpers';

// Assertions on the server's HTML, for libraries that have none with PhoenixTest's options.

const { call, raw, string } = ex;

/** Parsers keep the spaces between elements by different rules, so texts are compared without any. */
export const squeeze = ex.helper('squeeze', [
  ex.defp('squeeze', ['text'], [call('String.replace', [raw('text'), raw('~r/\\s/u'), string('')])]),
]);

const hasText = ex.helper('has_text?', [
  ex.defp(
    'has_text?',
    ['texts', 'text'],
    [call('Enum.any?', [raw('texts'), ex.capture(ex.operator(raw('&1'), '=~', squeeze([raw('text')])))])],
  ),
]);

/** The assertion with its field options turned into CSS, which leaves `text`, `exact`, `count` and `at`. */
export function withoutFieldOptions(step: HasStep): HasStep | Problem {
  const { label, value, selected, checked, ...rest } = step;
  if (step.place || step.problem) return step.problem ?? { reason: "The element is not in the server's HTML." };
  if ([label, value, selected, checked].every((option) => option === undefined)) return step;
  // A recorded `css` picks the labelled field itself.
  const base =
    label === undefined
      ? step.selector
      : (step.css ?? (/#[\w-]+$|\[name=/.test(step.selector) ? step.selector : undefined));
  if (!base || base.includes(',')) {
    return {
      reason: 'This library cannot find a field by its label.',
      fix: "Put the field's id or name into the selector.",
    };
  }
  const selector = [
    base,
    value === undefined ? '' : `[value=${cssString(value)}]`,
    checked === undefined ? '' : checked ? '[checked]' : ':not([checked])',
    selected === undefined ? '' : ' option[selected]',
  ].join('');
  return { ...rest, selector, ...(selected !== undefined && { text: selected, exact: true }) };
}

/** `texts` is code for the squeezed text of each element that matches the step's selector. */
export function assertTexts(texts: ex.Expr, { type, text, exact, count, at }: HasStep): ex.Expr {
  const refutes = type === 'refute_has';
  const chosen = at ? call('Enum.slice', [texts, ex.number(at - 1), raw('1')]) : texts;
  if (count === undefined && !exact) return assert(hasText([chosen, string(text ?? '')]), refutes);
  const wanted = squeeze([string(text ?? '')]);
  if (count === undefined) return assert(call('Enum.member?', [chosen, wanted]), refutes);
  const filter = text === undefined ? [] : [ex.fn(['text'], [ex.operator(raw('text'), exact ? '==' : '=~', wanted)])];
  return assert(ex.operator(call('Enum.count', [chosen, ...filter]), '==', ex.number(count)), refutes);
}
