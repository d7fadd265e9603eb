import { counted } from '../common/units';
import { defaultChecks } from '../flow/data/checks';
import { mailboxSteps } from '../flow/dev-routes';
import type { Flow } from '../flow/flow';
import { addressWarnings } from './check-addresses';
import { missingAssertions } from './missing-assertions';
import type { ExportOptions, ExportTarget } from './target';
import { plainLine } from './text';

/** What a person should know about the tests of these flows, one line each. */
export function flowWarnings(flows: Flow[], target: ExportTarget, plans: ExportOptions['plans']): string[] {
  if (target.language !== 'elixir') return [...missingAssertions(flows), ...addressWarnings(flows, target)];
  const tested = flows.map((flow) => {
    const inMailbox = flow.data?.emails.length ? mailboxSteps(flow.steps) : undefined;
    return { ...flow, steps: flow.steps.filter((step) => !inMailbox?.has(step)) };
  });
  const isChecked = ({ data, steps }: Flow): boolean =>
    data !== undefined && (plans?.get(data)?.checks ?? defaultChecks(data, steps)).length > 0;
  return [
    ...missingAssertions(
      tested.filter((flow) => !isChecked(flow) || flow.steps.some((step) => 'failure' in step && step.failure)),
    ),
    ...addressWarnings(tested, target),
    ...flows.flatMap((flow) => dataWarnings(flow, plans)),
  ];
}

function dataWarnings({ name, data }: Flow, plans: ExportOptions['plans']): string[] {
  if (!data || plans?.has(data)) return [];
  const count = data.rows.filter(({ before }) => before).length;
  const whole = `The test of "${name}" inserts all ${counted(count, 'row')} that the flow read, which may be personal. With --verify, it keeps only those that it needs.`;
  return [...data.notes, ...(count > 0 ? [whole] : [])].map(plainLine);
}
