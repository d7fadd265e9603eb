import { escapeRegex } from '../../../common/escape-regex';
import type { HasStep, Step } from '../../../flow/step';
import type { Target } from '../../../flow/target';
import { assertedCss, assertedText, playwrightCss, stateCss } from '../../builders/browser/css';
import { type Way, waysTo } from '../../builders/browser/ways';
import { chain, type Code, type Link, object, regex, text, word } from './typescript';

/** The calls on a page that give the step's element. */
export function locatorOf(page: string, step: Step, target: Target): Link[] | undefined {
  const [way] = waysTo(step, target);
  return way && [...enter(target), ...follow(page, way)];
}

/** The calls on a page that give every element that the assertion is about, without regard to its text. */
export function candidatesOf(page: string, step: HasStep): Link[] {
  const { at, label, exact } = step;
  const links = [...enter(step), locator(assertedCss(step))];
  const and = (link: Link): Link => ['and', chain(word(page), [...enter(step), link])];
  if (at) links.push(at === 1 ? ['first'] : ['nth', word(String(at - 1))]);
  if (label !== undefined) links.push(and(['getByLabel', text(label), ...exactly(exact)]));
  return [...links, ...stateCss(step).map((css) => and(locator(css)))];
}

export function textFilter(step: HasStep): Link[] {
  const wanted = assertedText(step, 'domText');
  if (!wanted) return [];
  const whole = `^\\s*${wanted.split(/\s+/).map(escapeRegex).join('\\s*')}\\s*$`;
  return [['filter', object({ hasText: step.exact ? regex(whole) : text(wanted) })]];
}

function enter({ frames = [], hosts = [] }: Pick<Target, 'frames' | 'hosts'>): Link[] {
  return [...frames.map((css): Link => ['frameLocator', text(css)]), ...hosts.map(locator)];
}

function follow(page: string, way: Way): Link[] {
  if (way.by === 'css') {
    const found: Link = way.text
      ? ['locator', text(playwrightCss(way.css)), object({ hasText: text(way.text) })]
      : locator(way.css);
    return way.inner ? [found, locator(way.inner)] : [found];
  }
  const named: Link =
    way.role === 'field'
      ? ['getByLabel', text(way.name), ...exactly(way.exact)]
      : ['getByRole', text(way.role), object({ name: text(way.name), exact: way.exact ? word('true') : undefined })];
  const narrowed: Link[] = way.css ? [['and', chain(word(page), [locator(way.css)])]] : [];
  return [...(way.within ? [locator(way.within)] : []), named, ...narrowed];
}

function locator(css: string): Link {
  return ['locator', text(playwrightCss(css))];
}

function exactly(exact: boolean | undefined): Code[] {
  return exact ? [object({ exact: word('true') })] : [];
}
