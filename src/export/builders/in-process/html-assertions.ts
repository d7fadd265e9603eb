import { cssString } from '../../../common/css';
import type { HasStep } from '../../../flow/step';
import type { Problem } from '../../../flow/target';
import * as ex from '../elixir';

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
      fix: "put the field's id or name into the selector",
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

/** Whether the step's elements are there, be it to assert or to refute that. `texts` gives each match's squeezed text. */
export function textsCondition(texts: ex.Expr, { text, exact, count, at }: HasStep): ex.Expr {
  const chosen = at ? call('Enum.slice', [texts, ex.number(at - 1), raw('1')]) : texts;
  if (count === undefined && !exact) return hasText([chosen, string(text ?? '')]);
  const wanted = squeeze([string(text ?? '')]);
  if (count === undefined) return call('Enum.member?', [chosen, wanted]);
  const filter = text === undefined ? [] : [ex.fn(['text'], [ex.operator(raw('text'), exact ? '==' : '=~', wanted)])];
  return ex.operator(call('Enum.count', [chosen, ...filter]), '==', ex.number(count));
}
