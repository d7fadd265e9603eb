import type { AssertionStep, HasStep } from '../flow/step';
import { assertionCall } from '../locate/calls';
import { collapse } from '../locate/dom';
import { matchesInBrowser } from '../locate/find-step';
import { predict } from '../locate/phoenix-test/predict';
import { SelectorError } from '../locate/phoenix-test/query';
import { elementText } from '../locate/phoenix-test/text';
import type { TestView } from '../locate/test-view';

export interface Untrue {
  message: string;
  near?: Element[];
  /** Waiting cannot help. */
  isFinal?: boolean;
}

/** Why an assertion does not hold now. One about what only a browser has is checked in the browser's DOM. */
export function whyUntrue(step: AssertionStep, view: TestView): Untrue | undefined {
  if (!('path' in step) && (step.place || step.problem)) return whyUntrueInBrowser(step, view.browser);
  const prediction = predict(view.page, assertionCall(step));
  return 'message' in prediction ? { ...prediction, isFinal: prediction.kind === 'bad_selector' } : undefined;
}

function whyUntrueInBrowser(step: HasStep, document: Document): Untrue | undefined {
  let all: Element[];
  try {
    all = matchesInBrowser(document, step, step.selector);
  } catch (error) {
    if (error instanceof SelectorError) return { message: error.message, isFinal: true };
    throw error;
  }
  const placed = step.at === undefined ? all : all.slice(step.at - 1, step.at);
  const matches = placed.filter((element) => fits(element, step));
  const isPresent = matches.length > 0 && (step.count ?? matches.length) === matches.length;
  if (isPresent === (step.type === 'assert_has')) return undefined;
  const count = matches.length === 1 ? '1 element fits' : `${matches.length || 'No'} elements fit`;
  return { message: `${count} it in the browser's page.`, near: matches.length > 0 ? matches : all };
}

/** A field is judged by what it holds now, which its attributes do not show. */
function fits(element: Element, { text, exact, label, value, checked, selected }: HasStep): boolean {
  const field = element as HTMLInputElement & Pick<HTMLSelectElement, 'selectedOptions'>;
  const reads = (shown: string, wanted: string): boolean => (exact ? shown === wanted : shown.includes(wanted));
  const shown = element.localName === 'textarea' ? collapse(field.value) : elementText(element);
  return (
    (text === undefined || reads(shown, text)) &&
    (label === undefined || [...(field.labels ?? [])].some((each) => reads(elementText(each), label))) &&
    (value === undefined || field.value === value) &&
    (checked === undefined || field.checked === checked) &&
    (selected === undefined || [...(field.selectedOptions ?? [])].map(elementText).includes(selected))
  );
}
