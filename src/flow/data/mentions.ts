import { cssUnescape } from '../../common/css';
import { escapeRegex } from '../../common/escape-regex';
import type { Step } from '../step';
import { isAction, isHas, targetOf } from '../step-kinds';
import type { Term } from './term';
import { termText } from './terms';

const QUOTED = /"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'/g;
/** A shorter text is part of too many values. */
const MIN_PART_LENGTH = 4;
const MAX_SOUGHT = 200;

/** The texts that the step looks for on the page. */
export function textsSought(step: Step): string[] {
  const inSelectors = (...selectors: (string | undefined)[]): string[] =>
    [...selectors.join(' ').matchAll(QUOTED)].map(([, double, single]) => cssUnescape(double ?? single ?? ''));
  if (isHas(step)) return present([step.text, step.value, step.selected, step.label, ...inSelectors(step.selector)]);
  if (!isAction(step)) return [];
  const { locator, serverCss, name, awaits, row } = targetOf(step) ?? {};
  const sources = step.events?.map((event) => ('source' in event && !event.own ? event.source : undefined)) ?? [];
  return present([
    locator?.text ?? name,
    row?.text,
    awaits?.text,
    ...inSelectors(locator?.within, locator ? locator.selector : serverCss, ...sources),
    ...(step.type === 'select' ? step.options.map(({ text, part }) => part ?? text) : []),
    ...(step.download?.holds ?? []),
    ...(step.download?.lacks ?? []),
  ]);
}

/** The values that the step gives the app. */
export function textsEntered(step: Step): string[] {
  if (!isAction(step)) return [];
  const sent = (step.events ?? []).flatMap((event) => {
    if (event.type === 'change') return event.fields[event.changed ?? ''] ?? [];
    return event.type === 'hook' ? Object.values(event.params ?? {}) : [];
  });
  const chosen = step.type === 'select' ? step.options.map(({ value }) => value) : [];
  return present(['value' in step && step.value, 'field' in step && step.field?.value, ...chosen, ...sent]);
}

/** Whether one of the texts holds the value as whole words, in any case. */
export function holdsValue(texts: string[], value: Term | undefined): boolean {
  const text = termText(value)?.trim();
  if (!text || typeof value === 'boolean') return false;
  const spelled = escapeRegex(text.slice(0, MAX_SOUGHT)).replace(/\s+/g, '\\s+');
  // Scripts without capitals, such as Chinese, have no spaces between words.
  const [start, end] = ['(?<![\\p{Ll}\\p{Lu}\\d])', text.length > MAX_SOUGHT ? '' : '(?![\\p{Ll}\\p{Lu}\\d])'];
  const words = new RegExp(start + spelled + end, 'iu');
  return texts.some((each) => words.test(each));
}

/** Whether one of the texts is a part of the value, as a long name is cut short in a locator. */
export function holdsPart(texts: string[], value: Term | undefined): boolean {
  return (
    typeof value === 'string' &&
    texts.some((text) => text.length >= MIN_PART_LENGTH && value.includes(text) && holdsValue([value], text))
  );
}

function present(values: unknown[]): string[] {
  return values.filter((value): value is string => typeof value === 'string' && value.trim() !== '');
}
