import { UserError } from '../../common/user-error';
import type { Flow } from '../../flow/flow';
import type { Step } from '../../flow/step';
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
export async function withEmailedLink(step: Step, { data }: Flow): Promise<Step> {
  const email = data?.emails.find(({ link }) => link?.stepId === step.id);
  if (step.type !== 'visit' || !email?.link || !(await readProject())) return step;
  const path = await askCommand('emailedLink', { prefix: email.link.prefix });
  if (!path)
    throw new UserError(`The app has sent no email with a link to ${email.link.prefix}, as "${email.subject}" had.`);
  return { ...step, path, pattern: undefined, token: undefined };
}
