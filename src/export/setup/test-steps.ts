import { mapDeep } from '../../common/map-deep';
import type { FlowData } from '../../flow/data/data';
import { ISO_DATE, spellsOut } from '../../flow/data/dates';
import type { Rows } from '../../flow/data/rows';
import { mailboxSteps } from '../../flow/dev-routes';
import type { Step } from '../../flow/step';
import { isAction } from '../../flow/step-kinds';
import type { Clock } from './clock';
import { IdMarker } from './mark-ids';
import type { Marks } from './marks';

/** The steps as a test takes them when it sets up the flow's rows. */
export function testSteps(steps: Step[], data: FlowData, rows: Rows, clock: Clock, marks: Marks): Step[] {
  const marked = new IdMarker(data, rows, marks).markSteps(followingEmails(steps, data, marks));
  return withMovingDates(marked, clock, marks);
}

/** A link that the person took from the mailbox becomes a visit to the link in the email that the test receives. */
function followingEmails(steps: Step[], { emails }: FlowData, marks: Marks): Step[] {
  const followed = new Map(emails.flatMap((email) => (email.link ? [[email.link.stepId, email]] : [])));
  if (followed.size === 0 && emails.length === 0) return steps;
  const inMailbox = mailboxSteps(steps);
  const kept = steps.filter((step) => !inMailbox.has(step));
  return inFewestTabs(kept).map((step) => {
    const email = followed.get(step.id);
    if (!email || step.type !== 'visit') return step;
    const path = `/${marks.mark({ email }, step.path.slice(1))}`;
    const lands = step.lands?.path === step.path ? { ...step.lands, path, pattern: undefined } : step.lands;
    return { ...step, path, pattern: undefined, token: undefined, lands };
  });
}

/** A tab that starts with a visit goes on in the one before it, if that is never used again. */
function inFewestTabs(steps: Step[]): Step[] {
  const renumbered = new Map<string, number | undefined>();
  const placeOf = ({ session, tab }: Step): string => `${session} ${tab}`;
  return steps.map((step, index) => {
    const previous = steps[index - 1];
    if (!renumbered.has(placeOf(step))) {
      const isLeft =
        previous &&
        previous.session === step.session &&
        !steps.slice(index).some((later) => placeOf(later) === placeOf(previous));
      renumbered.set(placeOf(step), isLeft && step.type === 'visit' ? renumbered.get(placeOf(previous)) : step.tab);
    }
    return { ...step, tab: renumbered.get(placeOf(step)) };
  });
}

/** A suggestion that spells a moving date out would hold on one day only. The database is checked for it instead. */
function withMovingDates(steps: Step[], clock: Clock, marks: Marks): Step[] {
  const { entered } = clock;
  if (entered.length === 0) return steps;
  const lasting = steps.filter((step) => isAction(step) || !entered.some((date) => spellsOut(step, date)));
  const markDates = (text: string): string =>
    text.replace(ISO_DATE, (date) =>
      entered.includes(date) ? (clock.spelling(date) ?? marks.mark({ date }, date)) : date,
    );
  return mapDeep(lasting, (part, key) =>
    typeof part === 'string' && key !== 'id' && !part.includes('contains(') ? markDates(part) : part,
  );
}
