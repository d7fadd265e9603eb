import type { Email, FlowData } from '../../flow/data/data';
import type { Rows } from '../../flow/data/rows';
import { moduleName } from '../../flow/data/term';
import { termText } from '../../flow/data/terms';
import { mailboxSteps } from '../../flow/dev-routes';
import { barePath } from '../../flow/paths';
import type { Step } from '../../flow/step';
import { isAction } from '../../flow/step-kinds';
import { scrubPatterns } from '../../secrets/scrub';
import { eventsOf } from './activities';
import type { Caused } from './causes';

const LINK = /https?:\/\/[^\s"'<>]+/g;

type Handler = FlowData['handlers'][number];

export function handlersOf(causes: Caused[]): Handler[] {
  const handlers = causes.flatMap((cause): Handler[] => {
    const { start, step } = cause;
    if ('method' in start) {
      const { module = '', action } = eventsOf(cause, 'route').at(-1) ?? {};
      const acts = start.method !== 'GET' || eventsOf(cause, 'download').length > 0;
      return acts && action ? [{ stepId: step.id, kind: 'action', module, name: action }] : [];
    }
    if (start.name !== null) return [{ stepId: step.id, kind: 'event', module: start.module, name: start.name }];
    const isPatch = start.callback === 'handle_params' && step.events?.some(({ type }) => type === 'patch');
    return isPatch ? [{ stepId: step.id, kind: 'patch', module: start.module, name: '' }] : [];
  });
  const named = handlers.filter(({ module }) => moduleName.safeParse(module).success);
  return [...new Map(named.map((handler) => [JSON.stringify(handler), handler])).values()];
}

/** An email's body is never kept, since it may hold a token. Only the start of a link that was followed is. */
export function emailsOf(causes: Caused[], steps: Step[]): Email[] {
  const withoutOrigin = (address: string): string => address.replace(/^https?:\/\/[^/]+/, '');
  return causes.flatMap((cause, index) =>
    eventsOf(cause, 'email').map(({ subject, to, body }): Email => {
      const links = [...(body ?? '').matchAll(LINK)].map(([link]) => withoutOrigin(link).replaceAll('&amp;', '&'));
      const later = causes.slice(index + 1).filter(({ start }) => links.includes(withoutOrigin(start.url ?? '')));
      const [link] = later.flatMap((each) => {
        const visit = visitOf(each.step, steps);
        return visit ? [{ stepId: visit.id, prefix: prefixOf(each) }] : [];
      });
      return { stepId: cause.step.id, subject: scrubPatterns(subject ?? ''), to, link };
    }),
  );
}

/** A click on a link in the mailbox is recorded with a visit after it. */
function visitOf(step: Step, steps: Step[]): Step | undefined {
  const next = mailboxSteps(steps).has(step) ? steps.slice(steps.indexOf(step) + 1).find(isAction) : step;
  return next?.type === 'visit' ? next : undefined;
}

/** Up to the first part that differs from one email to the next: a token, or an id. */
function prefixOf({ start }: Caused): string {
  const segments = barePath(start.url ?? '/').split('/');
  const varying = segments.findIndex((segment) => /\d/.test(segment) || segment.length > 20);
  return varying < 0 ? segments.join('/') : `${segments.slice(0, varying).join('/')}/`;
}

export function jobsOf(causes: Caused[]): FlowData['jobs'] {
  const jobs = causes.flatMap((cause) =>
    eventsOf(cause, 'job').map(({ worker }) => ({ stepId: cause.step.id, worker })),
  );
  return jobs.filter(({ worker }) => moduleName.safeParse(worker).success);
}

export function downloadsOf(
  causes: Caused[],
  rows: Rows,
  read: (cause: Caused) => string | undefined,
): FlowData['downloads'] {
  return causes.flatMap((cause) =>
    eventsOf(cause, 'download').map(({ body }) => {
      const placeOf = (id: string): number => {
        const [row] = rows.each([id]);
        const cell = row && rows.labelOf(row);
        const label = cell && termText(rows.valueAt(cell));
        return label && typeof body === 'string' ? body.indexOf(label) : -1;
      };
      const named = rows
        .in(read(cause) ?? '')
        .map(({ id }) => id)
        .filter((id) => placeOf(id) >= 0);
      return { stepId: cause.step.id, rows: named.sort((one, other) => placeOf(one) - placeOf(other)) };
    }),
  );
}
