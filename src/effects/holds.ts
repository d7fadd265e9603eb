import { type Assertion, assertionCall } from '../locate/calls';
import { predict } from '../locate/phoenix-test/predict';
import type { TestView } from '../locate/test-view';

export function holds(assertion: Assertion, view: TestView): boolean {
  return predict(view.page, assertionCall(assertion)).kind === 'pass';
}
