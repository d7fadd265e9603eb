import { escapeRegex } from '../common/escape-regex';
import type { HasStep } from '../flow/step';
import type { Assertion } from '../locate/calls';
import { elementsOf } from '../locate/find-step';
import type { TestView } from '../locate/test-view';

/** Adds how a browser spells an assertion's text, where CSS or the joining of child elements makes that differ. */
export function withSpellings<Each extends Assertion>(assertion: Each, view: TestView): Each {
  const { type, text } = assertion as HasStep;
  const [element] = type === 'assert_has' && text ? elementsOf({ ...assertion, id: '' }, view) : [];
  if (!element || !text) return assertion;
  const words = text.split(/\s+/).map(escapeRegex);
  const find = (source: string, flags?: string): string | undefined =>
    new RegExp(words.join('\\s*'), flags).exec(source)?.[0];
  const unlessSame = (spelling: string | undefined): string | undefined => (spelling === text ? undefined : spelling);
  const rendered = element.checkVisibility() ? ((element as HTMLElement).innerText ?? element.textContent) : '';
  return {
    ...assertion,
    domText: unlessSame(find((element.textContent ?? '').replace(/\s+/g, ' '))),
    shownText: unlessSame(find(rendered) ?? find(rendered, 'i') ?? ''),
  };
}
