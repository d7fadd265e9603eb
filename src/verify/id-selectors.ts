import { mapDeep } from '../common/map-deep';
import { attributeSelector } from '../common/css';
import type { Read } from '../flow/sent-event';
import type { ActionStep, Step } from '../flow/step';
import { isAction, targetOf } from '../flow/step-kinds';
import { type Attempt, withStep } from './attempt';
import type { Lab } from './lab';

/**
 * The attempt with the step finding its element by the id of its row, as in `a[href='/books/#{book.id}']`. The browser
 * alone must avoid ids, but a test that sets its rows up knows them. Undefined if the id is of no such row.
 */
export function byRowId(lab: Lab, attempt: Attempt, step: Step): Attempt | undefined {
  const found = isAction(step) && attempt.plan ? (byAddress(step) ?? byAttribute(step)) : undefined;
  const changed = found && withStep(attempt, found.step);
  const source = changed && lab.source(changed);
  return source && !source.replaceAll('\\"', '"').includes(found.selector) ? changed : undefined;
}

/** A place among rows holds only while all the rows before it are there. */
export async function withoutPlaces<Kind extends Attempt>(lab: Lab, first: Kind): Promise<Kind> {
  const placesIn = (each: Attempt): number => (lab.source(each) ?? '').split(':nth-').length - 1;
  let attempt = first;
  for (const step of first.steps) {
    const changed = placesIn(attempt) > 0 ? byRowId(lab, attempt, step) : undefined;
    if (changed && placesIn(changed) < placesIn(attempt) && (await lab.passes(changed, first)))
      attempt = changed as Kind;
  }
  return attempt;
}

interface Found {
  step: Step;
  selector: string;
}

function byAddress(step: ActionStep): Found | undefined {
  const target = targetOf(step);
  const [event] = step.events ?? [];
  if (target?.tag !== 'a' || !event || !('pattern' in event) || !event.pattern) return undefined;
  const selector = `a${attributeSelector('href', event.path)}`;
  const locator = target.locator && {
    kind: 'row' as const,
    selector,
    text: target.locator.text,
    via: target.locator.via,
  };
  return { selector, step: { ...step, target: { ...target, locator, alternatives: [], serverCss: selector } } as Step };
}

/** An event that holds an id says which element has it. Every selector that starts with that element gets shorter. */
function byAttribute(step: ActionStep): Found | undefined {
  const [read] = (step.events ?? []).flatMap((event) => ('reads' in event ? (event.reads ?? []) : []));
  if (!read || read.place) return undefined;
  const name = step.events?.flatMap((event) => ('name' in event ? event.name : []))[0];
  const selector = lastTagOf(read.css) + filterFor(read, name);
  const shortened = mapDeep(step, (part) =>
    typeof part === 'string' && part.startsWith(read.css) ? selector + part.slice(read.css.length) : part,
  );
  const { serverCss, locator } = targetOf(shortened) ?? {};
  if (!serverCss?.startsWith(selector)) return { selector, step: shortened };
  const byId = locator && { ...locator, within: undefined, inline: undefined, selector: serverCss };
  return {
    selector,
    step: { ...shortened, target: { ...targetOf(shortened), locator: byId, alternatives: [] } } as Step,
  };
}

/** In JS commands, the id is told by its key and the event's name. */
function filterFor({ attribute, prefix = '', value, suffix = '' }: Read, event: string | undefined): string {
  const key = /"[^"]*":"?$/.exec(prefix)?.[0];
  if (key === undefined) return attributeSelector(attribute, prefix + value + suffix);
  const parts = [...(event ? [event] : []), key + value + suffix.charAt(0)];
  return parts.map((part) => attributeSelector(`${attribute}*`, part)).join('');
}

function lastTagOf(css: string): string {
  let bare = css.replace(/"(\\.|[^"\\])*"|'(\\.|[^'\\])*'/g, '');
  for (let last = ''; bare !== last;) [last, bare] = [bare, bare.replace(/\([^()]*\)|\[[^\]]*\]/g, '')];
  return /(?:^|[ >])([a-z]*)[^ >]*$/.exec(bare)?.[1] ?? '';
}
