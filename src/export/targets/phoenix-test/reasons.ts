import type { FormState, SentEvent } from '../../../flow/sent-event';
import type { ActionStep } from '../../../flow/step';
import { targetOf } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import type { Plan } from './tab';

/** Why the event goes through `unwrap`. */
export function whyUnwrapped(step: ActionStep, event: SentEvent): Problem {
  const problem = targetOf(step)?.problem;
  switch (event.type) {
    case 'hook':
      return {
        reason: `A hook sends "${event.name}", and PhoenixTest runs no scripts.`,
        fix: step.type.startsWith('click') ? 'use phx-click instead of a hook' : undefined,
      };
    case 'keydown':
    case 'keyup':
    case 'blur':
    case 'focus':
      return { reason: `PhoenixTest has no call for phx-${event.type}.` };
    case 'patch':
      return problem ?? { reason: 'PhoenixTest has no call for a patch that no link makes.' };
    case 'click':
      return problem ?? { reason: `No user-level call sends "${event.name}" with the params that the browser sent.` };
    default:
      return problem ?? { reason: 'A script sends the form, and PhoenixTest runs no scripts.' };
  }
}

/** Why a plain call would send other values than the browser did. `wrong` are the names that it would get wrong. */
export function whyFormDiffers(
  { tab }: Plan,
  form: FormState,
  wrong = tab.active.wrongNames(form),
): Problem | undefined {
  const [name] = wrong;
  const entry = name === undefined ? undefined : tab.values.of(form.key).get(name);
  if (entry?.step.target.problem) {
    const { reason, fix } = entry.step.target.problem;
    return { reason: `It sends ${name}, which no user-level call can set. ${reason}`, fix };
  }
  if (entry)
    return {
      reason: `PhoenixTest has forgotten the value of ${name} by now.`,
      fix: 'render the value back from the server',
    };
  if (name !== undefined)
    return { reason: `PhoenixTest would send an earlier value of ${name}, which the app has since replaced.` };
  const [misread] = form.misread ?? [];
  if (misread) return { reason: `PhoenixTest would not read ${misread.name} from the form as a browser does.` };
  const scripted = form.scripted?.find((field) => !tab.active.holds(form.key, field));
  return (
    scripted && {
      reason: `A script set ${scripted.name}, and PhoenixTest runs no scripts.`,
      fix: 'use a labelled field for it',
    }
  );
}
