import { UserError } from '../../common/user-error';
import type { Email } from '../../flow/data/data';
import { isMailbox } from '../../flow/dev-routes';
import type { Flow } from '../../flow/flow';
import type { Step } from '../../flow/step';
import { isAction, isClick } from '../../flow/step-kinds';
import { sessionArea } from '../storage/areas';
import { KEYS } from '../storage/run-state';
import { askCommand, readProject } from './command-line';

/** Has the command start an app on the flow's own rows, logged in. Gives its origin, or nothing if there is no project. */
export async function startProjectReplay(flow: Flow): Promise<string | undefined> {
  const project = await readProject();
  if (!flow.data || !project || project.isForPanel) return undefined;
  const secrets = (await sessionArea.read<Record<string, string>>(KEYS.secrets)) ?? {};
  return askCommand('startReplay', { flow: { ...flow, files: {} }, secrets });
}

/** A visit that followed an emailed link goes to the link that the app has sent this time. */
export async function withEmailedLink(step: Step, { data, steps }: Flow): Promise<Step> {
  const emailOf = (each: Step | undefined): Email | undefined =>
    data?.emails.find(({ link }) => link && link.stepId === each?.id);
  const next = steps.slice(steps.findIndex(({ id }) => id === step.id) + 1).find(isAction);
  // The link may work only once, so the click on it in the mailbox is left to the visit that comes next.
  if (isClick(step) && emailOf(next) && isMailbox(step.page?.path ?? ''))
    return { id: step.id, session: step.session, tab: step.tab, type: 'scroll', top: 0 };
  const email = emailOf(step);
  if (step.type !== 'visit' || !email?.link || !(await readProject())) return step;
  const path = await askCommand('emailedLink', { prefix: email.link.prefix });
  if (!path)
    throw new UserError(`The app has sent no email with a link to ${email.link.prefix}, as "${email.subject}" had.`);
  return { ...step, path, pattern: undefined, token: undefined };
}
