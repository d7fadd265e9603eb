import { counted } from '../common/units';
import type { Failure } from './assertion-outcomes';
import type { About } from './assertion-steps';
import { toPairs } from './params';
import { code, type Part, quoted } from './phrases';
import type { HasStep, PathStep } from './step';

/** As a tester would say it, where the step knows what it is about. One that was typed has only its selector. */
export function hasPart(step: HasStep): Part {
  if (step.selector === 'title' && step.text !== undefined) return [expect(step, 'the page title'), quoted(step.text)];
  const subject = step.about && SUBJECTS[step.about.kind](step, step.about);
  return subject ? [subject, step.guard === 'before' && ' at first'] : selectorPart(step);
}

const SUBJECTS: Record<About['kind'], (step: HasStep, about: About) => Part> = {
  message: (step) => textPart(step, 'the message'),
  error: (step) => textPart(step, 'the error'),
  heading: (step) => textPart(step, 'the heading'),
  text: (step) => textPart(step, 'the text'),
  row: rowPart,
  cell: (step, { rows: [row] = [] }) =>
    row && step.text !== undefined && ['Expect the row ', quoted(row.name), to(step, 'show '), quoted(step.text)],
  order: (step, { rows = [] }) => [
    'Expect the rows ',
    rows.map(({ name }, index) => [index > 0 && ', ', quoted(name)]),
    to(step, 'be in this order'),
  ],
  state: (step, about) =>
    about.state !== undefined && ['Expect ', thing(about, 'an element'), to(step, `be ${about.state}`)],
  part: (step, { name = 'element' }) => `Expect ${step.type === 'assert_has' ? 'the' : 'no'} ${name}`,
  field: fieldPart,
};

function expect({ type }: HasStep, noun: string): string {
  return `Expect ${type === 'assert_has' ? noun : noun.replace('the', 'no')} `;
}

function to({ type }: HasStep, verb: string): string {
  return `${type === 'assert_has' ? '' : ' not'} to ${verb}`;
}

function textPart(step: HasStep, noun: string): Part {
  return step.text !== undefined && [expect(step, noun), quoted(step.text), step.guard === 'after' && ' to stay'];
}

function rowPart(step: HasStep, { name }: About): Part {
  const { text, count, at, guard } = step;
  if (text === undefined) return undefined;
  const noun = count === undefined ? 'the row' : `${step.type === 'assert_has' ? '' : 'not '}${counted(count, 'row')}`;
  return [
    expect(step, noun),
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
  if (checked !== undefined) return ['Expect ', field, to(step, checked ? 'be checked' : 'be unchecked')];
  return ['Expect ', field, value === undefined ? to(step, 'be there') : [to(step, 'hold '), quoted(value)]];
}

function selectorPart(step: HasStep): Part {
  return [
    step.type === 'assert_has' ? 'Expect ' : 'Expect no ',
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

export function failureSentence(failure: Failure): string {
  const what =
    failure.kind === 'crash' ? 'The LiveView crashed' : `The app answered with an error page (${failure.status})`;
  return `${what} while this step was recorded, so nothing is asserted of it. Mend the app, and record the step again.`;
}
