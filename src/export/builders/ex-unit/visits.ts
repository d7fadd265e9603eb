import type { Flow } from '../../../flow/flow';
import { recordNames } from '../../../flow/needs';
import { barePath, pathMatches } from '../../../flow/paths';
import type { Step, StepOf } from '../../../flow/step';
import { isAction } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import { heldToken } from '../../check-addresses';
import * as ex from '../elixir';

// An address that holds a record id means nothing on a test's database.

type Visit = StepOf<'visit'>;

/** Whether the path is as it was recorded, with a record id in it. The user may have edited it since. */
export function namesRecord({ path, pattern, lands }: Visit): boolean {
  if (lands?.path === path) return (pattern ?? lands.pattern) !== undefined;
  const fits = (address: string): boolean => pattern !== undefined && pathMatches(barePath(pattern), barePath(address));
  const wasRedirected = lands !== undefined && !fits(lands.path);
  return wasRedirected && fits(path);
}

/** For each visit to a record's page that the flow has been on, the step that first led there. */
export function revisits(steps: Step[]): Map<Step, Step> {
  const firsts = new Map<string, Step>();
  const found = new Map<Step, Step>();
  for (const step of steps) {
    const first = step.type === 'visit' && !step.token && namesRecord(step) ? firsts.get(step.path) : undefined;
    if (first) found.set(step, first);
    const lands = isAction(step) && step.type !== 'visit' ? step.lands : undefined;
    if (lands && lands.by !== 'tab' && !firsts.has(lands.path)) firsts.set(lands.path, step);
  }
  return found;
}

/** The path of a visit after `origin`, with each record's id taken from the test's context. */
export function visitPath(step: Visit, { setup }: Flow, origin = ''): ex.Expr | Problem {
  if (step.token) return heldToken(step);
  if (!namesRecord(step) || !step.pattern) return ex.string(origin + step.path);
  const names = recordNames(step.pattern);
  if (setup.length === 0) {
    return {
      reason: `${step.path} holds the id of a record that the test's database does not have.`,
      fix: `name a setup callback that gives the test :${names.join(' and :')}, reach the page through a link, or mark the number as literal (--literal)`,
    };
  }
  const [start = '', ...rest] = (origin + step.pattern).split('*');
  const ids = names.map((name) => ex.using(ex.raw(`${name}.id`), { section: 'context', name, code: [] }));
  return ex.interpolated([start, ...rest.flatMap((part, index) => [ids[index] ?? '', part])]);
}

/** The visit with its addresses as paths, whichever of the app's hosts they are on. */
export function onOwnHost(step: Visit): Visit {
  const local = (address: string): string => address.replace(/^https?:\/\/[^/?#]*\/?/i, '/');
  const { path, pattern, lands } = step;
  return {
    ...step,
    path: local(path),
    pattern: pattern && local(pattern),
    lands: lands && { ...lands, path: local(lands.path) },
  };
}
