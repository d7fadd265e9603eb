import type { SentEvent } from '../../../flow/sent-event';
import type { ActionStep, ClickStep } from '../../../flow/step';
import { isClick } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import type * as ex from '../../builders/elixir';
import { isDownload } from '../../builders/in-process/events';
import { click } from './clicks';
import { formCalls, NO_CALL } from './forms';
import type { Session } from './session';

/** The library's own calls for a step, or why they would not do what the browser did. */
export function plainCalls(session: Session, step: ActionStep, events: SentEvent[]): ex.Stage[] | Problem {
  const [event, ...others] = events;
  if (!event) return NO_CALL;
  const problem = whyOutOfReach(step, event);
  if (problem) return problem;
  if (event.type === 'change' || event.type === 'submit' || (event.type === 'request' && event.form))
    return others.length > 0 ? NO_CALL : formCalls(session, step, event);
  const { live } = session.tab;
  return (isClick(step) && isSentByClick(step, events, live) && click(step, live)) || NO_CALL;
}

function whyOutOfReach({ lands }: ActionStep, event: SentEvent): Problem | undefined {
  if (isDownload(event)) return { reason: 'A download would take the place of the page in the session.' };
  if ('views' in event && event.views) return { reason: 'PhoenixTest 0.2 cannot enter a nested LiveView.' };
  if (!('name' in event) || lands?.by !== 'load') return undefined;
  return {
    reason: "PhoenixTest 0.2 drops the flash of a LiveView's redirect, and does not follow phx-trigger-action.",
  };
}

/** On a LiveView, this version follows no `data-method`. */
function isSentByClick({ target }: ClickStep, events: SentEvent[], live: boolean | undefined): boolean {
  const isLiveMethod = (event: SentEvent): boolean => !!live && event.type === 'request' && event.method !== 'get';
  return !target.views && events.every((event) => 'own' in event && event.own && !isLiveMethod(event));
}
