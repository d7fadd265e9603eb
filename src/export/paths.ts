import type { Address } from '../flow/sent-event';
import type { StepOf } from '../flow/step';
import type { Report } from './target';

/** Without the query, and with `*` for each record id. */
export function pathnameOf({ path, pattern }: Address): string {
  return (pattern ?? path).replace(/[?#].*/s, '');
}

/** The source of a regular expression for a path in which `*` stands for one segment. */
export function pathRegex(path: string): string {
  return `^${path.split('*').map(escapeRegex).join('[^/]+')}$`;
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A flow that starts on a record's page opens an address that only the recording's database has. */
export function checkVisit(report: Report, step: StepOf<'visit'>): void {
  if (step.pattern)
    report.note(step, 'The path holds a record id. Replace it with the id of a record that the test makes.');
}
