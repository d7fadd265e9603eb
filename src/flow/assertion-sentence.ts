import { counted } from '../common/units';
import type { Failure } from './assertion-outcomes';
import type { About } from './assertion-steps';
import { toPairs } from './params';
import { code, type Part, quoted } from './phrases';
import type { ActionStep, HasStep, PathStep } from './step';

/** As a tester would say it, where the step knows what it is about. One that was typed has only its selector. */
export function hasPart(step: HasStep): Part {
  if (step.selector === 'title' && step.text !== undefined)
    return ['Expect ', the(step, 'page title'), quoted(step.text)];
  const subject = step.about && SUBJECTS[step.about.kind](step, step.about);
  return [step.guard === 'before' ? 'Beforehand, expect ' : 'Expect ', subject || selectorPart(step)];
}

const SUBJECTS: Record<About['kind'], (step: HasStep, about: About) => Part> = {
  message: (step) => textPart(step, 'message'),
  error: (step) => textPart(step, 'error'),
  heading: (step) => textPart(step, 'heading'),
  text: (step) => textPart(step, 'text'),
  row: rowPart,
  cell: (step, { rows: [row] = [] }) =>
    row && step.text !== undefined && ['the row ', quoted(row.name), to(step, 'show '), quoted(step.text)],
  order: (step, { rows = [] }) => [
    'the rows ',
    rows.map(({ name }, index) => [index > 0 && ', ', quoted(name)]),
    to(step, 'be in this order'),
  ],
  state: (step, about) => about.state !== undefined && [thing(about, 'an element'), to(step, `be ${about.state}`)],
  part: (step, { name = 'element' }) => the(step, name).trim(),
  field: fieldPart,
};

function the({ type }: HasStep, noun: string): string {
  return `${type === 'assert_has' ? 'the' : 'no'} ${noun} `;
}

function to({ type }: HasStep, verb: string): string {
  return `${type === 'assert_has' ? '' : ' not'} to ${verb}`;
}

function textPart(step: HasStep, noun: string): Part {
  return step.text !== undefined && [the(step, noun), quoted(step.text), step.guard === 'after' && ' to stay'];
}

function rowPart(step: HasStep, { name }: About): Part {
  const { text = step.value, count, at, guard } = step;
  if (text === undefined) return undefined;
  return [
    count === undefined ? the(step, 'row') : [step.type === 'refute_has' && 'not ', counted(count, 'row'), ' with '],
    quoted(text),
    name !== undefined && [' in ', quoted(name)],
    at !== undefined && ` in place ${at}`,
    guard === 'after' && ' to stay',
  ];
}

function thing({ name, rows: [row] = [] }: About, unnamed: string): Part {
  if (!row) return name ? quoted(name) : unnamed;
  return [name && name !== row.name ? [quoted(name), ' in '] : undefined, 'the row ', quoted(row.name)];
}

function fieldPart(step: HasStep, about: About): Part {
  const { checked, value = step.selected ?? step.text } = step;
  const field = about.name ? ['the field ', quoted(about.name)] : 'a field';
  if (!about.name && value !== undefined)
    return [step.type === 'assert_has' ? 'a' : 'no', ' field to hold ', quoted(value)];
  if (checked !== undefined) return [field, to(step, checked ? 'be checked' : 'be unchecked')];
  return [field, value === undefined ? to(step, 'be there') : [to(step, 'hold '), quoted(value)]];
}

function selectorPart(step: HasStep): Part {
  return [
    step.type === 'refute_has' && 'no ',
    step.count !== undefined && `${step.count} × `,
    code(step.selector),
    step.at !== undefined && ` at position ${step.at}`,
    step.label !== undefined && [' labelled ', quoted(step.label)],
    step.text !== undefined && [step.exact ? ' with exactly ' : ' with ', quoted(step.text)],
    step.value !== undefined && [' with value ', quoted(step.value)],
    step.selected !== undefined && [' with ', quoted(step.selected), ' selected'],
    step.checked !== undefined && (step.checked ? ' that is checked' : ' that is not checked'),
  ];
}

export function pathPart({ type, path, query }: PathStep): Part {
  const pairs = toPairs(query).map((pair) => pair.join('='));
  const address = pairs.length ? `${path}?${pairs.join('&')}` : path;
  return [type === 'assert_path' ? 'Expect the path to be ' : 'Expect the path not to be ', code(address)];
}

/** What an action's test checks beyond the page, one sentence each. */
export function outcomeParts({ events, download = {} }: ActionStep): Part[] {
  if (!events?.some((event) => event.type === 'request' && event.download)) return [];
  const { name, holds = [], lacks = [] } = download;
  return [
    name === undefined ? 'Expect a file' : ['Expect the file ', quoted(name)],
    ...holds.map((text) => ['Expect the file to hold ', quoted(text)]),
    ...lacks.map((text) => ['Expect the file not to hold ', quoted(text)]),
  ];
}

export function failureSentence(failure: Failure): string {
  const what =
    failure.kind === 'crash' ? 'The LiveView crashed' : `The app answered with an error page (${failure.status})`;
  return `${what} while this step was recorded, so nothing is asserted of it. Mend the app, and record the step again.`;
}
