import { isStandardCss } from '../../../common/css';
import { isListName, nestFields } from '../../../flow/params';
import type { FormEvent, RequestEvent, SentEvent } from '../../../flow/sent-event';
import type { ActionStep, ClickStep } from '../../../flow/step';
import { isClick, isFieldStep } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { isKnownToLiveViewTest } from '../../builders/in-process/event-calls';
import { flokiCss } from '../../builders/in-process/floki';
import { fieldsOf, overlay } from '../../builders/in-process/form-values';
import { phoenixTest } from '../phoenix-test/calls';
import type { Session } from './session';

const NO_CALL: Problem = { reason: 'PhoenixTest 0.2 has no call that sends what the browser sent.' };

/** The library's own calls for a step, or why they would not do what the browser did. */
export function plainCalls(session: Session, step: ActionStep, events: SentEvent[]): ex.Stage[] | Problem {
  const [event, ...others] = events;
  const { live } = session.tab;
  if (!event) return NO_CALL;
  if ('views' in event && event.views) return { reason: 'PhoenixTest 0.2 cannot enter a nested LiveView.' };
  if ('name' in event && step.lands?.by === 'load') {
    return {
      reason: "PhoenixTest 0.2 drops the flash of a LiveView's redirect, and does not follow phx-trigger-action.",
    };
  }
  if (event.type === 'change' || event.type === 'submit' || (event.type === 'request' && event.form)) {
    return others.length > 0 ? NO_CALL : formCalls(session, step, event);
  }
  const isOwn = events.every((each) => 'own' in each && each.own);
  const isLiveMethod = live && event.type === 'request' && event.method !== 'get';
  return (isClick(step) && isOwn && !isLiveMethod && !step.target.views && click(step, live)) || NO_CALL;
}

/** On a LiveView, `click_link` clicks any bound element. Its selector must suit both Floki and LiveViewTest. */
export function click({ type, target, events }: ClickStep, live: boolean | undefined): ex.Stage[] | undefined {
  const { locator, alternatives = [], serverCss, css, tag = type === 'click_button' ? 'button' : 'a' } = target;
  const name = tag === 'button' || (!live && type === 'click_button') ? 'click_button' : 'click_link';
  const isWritten = !events || locator?.kind === 'typed';
  for (const each of locator ? [locator, ...alternatives] : []) {
    const scope = each.inline ?? (each.within ? `${each.within} ${each.selector ?? tag}` : each.selector);
    const selector = scope ?? (['a', 'button'].includes(tag) ? undefined : tag);
    // This version joins an element's texts by other rules, so only a text that is all of one piece is safe.
    const isSafe = isWritten || each.text === '' || target.byName !== undefined || /^\S+$/.test(each.text);
    if (isSafe && (!selector || isPortable(selector))) {
      return [phoenixTest(name, [...(selector ? [ex.selector(selector)] : []), ex.string(each.text)])];
    }
  }
  const alone = events ? serverCss : css;
  return alone && isPortable(alone) ? [phoenixTest(name, [ex.selector(alone), ex.string('')])] : undefined;
}

function isPortable(selector: string): boolean {
  return isStandardCss(selector) && flokiCss(selector) !== undefined;
}

function formCalls(session: Session, step: ActionStep, event: FormEvent | RequestEvent): ex.Stage[] | Problem {
  const { tab } = session;
  const { form, fields = {} } = event;
  const entries = tab.values.sentBy(event);
  const isLive = event.type !== 'request';
  if (!form?.css || !isPortable(form.css) || (isLive && (!event.source || event.single))) return NO_CALL;
  if (entries.some(({ step: { type } }) => type === 'upload') && (!isLive || step.type === 'upload')) {
    return { reason: 'PhoenixTest 0.2 cannot upload a file.' };
  }
  if (Object.keys(fields).some(isListName) || entries.some(({ name }) => isListName(name))) {
    return { reason: 'PhoenixTest 0.2 misreads an input whose name ends in [].' };
  }
  const isBeyondForms = entries.some((entry) => entry.values.length === 0 || !isKnownToLiveViewTest(entry));
  if (
    form.scripted?.length ||
    form.diverted ||
    (isLive && form.misread) ||
    event.reads ||
    isBeyondForms ||
    (!isLive && tab.live) ||
    (event.type === 'change' && step.lands)
  )
    return NO_CALL;
  if (event.type === 'change' && !isFieldStep(step)) return NO_CALL;

  // A controller gets what the library collects, which loses all but one nested default, so there every field is given.
  const { [form.submitter?.name ?? '']: _button, ...all } = overlay(fields, entries);
  const values = isLive
    ? fieldsOf(entries.filter((entry) => entry.step.type !== 'upload' && Object.hasOwn(fields, entry.name)))
    : all;
  const args = [ex.selector(form.css), ex.json(nestFields(values))];
  if (event.type === 'change') return [phoenixTest('fill_form', args)];
  const button = isClick(step) && step.target.tag === 'button' ? click(step, tab.live) : undefined;
  if (!form.submitter) return [phoenixTest('submit_form', args)];
  return button ? [...(session.unsent || !isLive ? [phoenixTest('fill_form', args)] : []), ...button] : NO_CALL;
}
