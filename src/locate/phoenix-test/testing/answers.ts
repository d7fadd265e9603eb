import { JSDOM } from 'jsdom';
import { queryAll } from '../query';
import { elementText } from '../text';

/** A page, with what lazy_html matched for each selector (by `data-n`), and PhoenixTest's text of each element. */
export interface AnsweredPage {
  html: string;
  selectors: string[];
  matches: string[][];
  texts: string[];
}

const parser = new new JSDOM().window.DOMParser();

/** A line for each answer that the prediction gets wrong. */
export function differencesFrom({ html, selectors, matches, texts }: AnsweredPage): string[] {
  const root = parser.parseFromString(html, 'text/html').documentElement;
  const compare = (question: string, predicted: unknown, real: unknown): string[] => {
    const [ours, theirs] = [predicted, real].map((answer) => JSON.stringify(answer));
    return ours === theirs ? [] : [`${question}: predicted ${ours}, but got ${theirs}`];
  };
  const numbersOf = (selector: string): string[] =>
    queryAll(root, selector).flatMap((element) => element.getAttribute('data-n') ?? []);
  return [
    ...selectors.flatMap((selector, index) => compare(selector, numbersOf(selector), matches[index])),
    ...[...root.querySelectorAll('[data-n]')].flatMap((element, index) =>
      compare(`text of ${element.outerHTML}`, elementText(element), texts[index]),
    ),
  ];
}
