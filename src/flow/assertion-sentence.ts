import { toPairs } from './params';
import { code, type Part, quoted } from './phrases';
import type { HasStep, PathStep } from './step';

export function hasPart(step: HasStep): Part {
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
