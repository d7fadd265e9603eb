import { joinSelectors } from '../../../common/css';
import { nestFields } from '../../../flow/params';
import { pathnameOf } from '../../../flow/paths';
import type { BindingEvent, FormEvent, RequestEvent, SentEvent } from '../../../flow/sent-event';
import { stepSentence } from '../../../flow/sentence';
import type { ActionStep } from '../../../flow/step';
import { isClick, isFieldStep, targetOf } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { assert } from '../../builders/ex-unit/helpers';
import type { Outcome } from '../../builders/ex-unit/outcome';
import { ID_IN_PATH, pathOf } from '../../builders/in-process/addresses';
import { bindingStages, formStages, liveViewTest, uploadStatements } from '../../builders/in-process/event-calls';
import { asPosted, overlay } from '../../builders/in-process/form-values';
import type { PageReads } from '../../builders/in-process/page-reads';
import { bind, type Line } from './bindings';
import { afterEvent, afterLateRedirect, afterRequest, afterUnknown, followRedirects } from './navigation';
import type { Tab } from './tab';

const { call, chain, raw, string } = ex;
const NOT_RECORDED: Problem = {
  reason: 'This library goes by input names and events, which only a recorded step knows.',
  fix: 'record the step',
};

type Move = Extract<SentEvent, { path: string; type: 'patch' | 'navigate' | 'request' }>;

/** The step's events as the test should send them. It also keeps track of what steps have put into forms. */
export function eventsToSend(tab: Tab, step: ActionStep): SentEvent[] {
  const { events } = tab.typed.eventsOf(step);
  if (isFieldStep(step)) tab.values.note(step);
  const state = events.map((event) => ('form' in event ? event.form : undefined)).find(Boolean);
  if (state) tab.values.sync(state);
  return step.dialog?.accepted === false && events.every((event) => 'own' in event && event.own) ? [] : events;
}

/** `lateBy` is how long to wait for a redirect that came some time after the step. */
export function sendEvents(tab: Tab, step: ActionStep, events: SentEvent[], lateBy?: number): Outcome<Line> {
  if (!step.events) return written(tab, step);
  if (events.length === 0) return silent(tab, step);
  const reads = tab.reads();
  const calls = withoutEchoes(events);
  const lines: Line[] = [];
  for (const [index, event] of calls.entries()) {
    const next = calls[index + 1];
    const isLast = next === undefined;
    const lands = isLast && !lateBy ? step.lands : undefined;
    const finish = (stages: ex.Stage[]): Line[] =>
      afterEvent(tab, raw(tab.view), stages, lands, isDirect(step, events));
    if ('path' in event) {
      const outcome = event.type === 'fetch' ? [] : move(tab, step, event, reads, finish);
      if (!Array.isArray(outcome)) return outcome;
      lines.push(...outcome);
    } else if (event.type === 'change' || event.type === 'submit') {
      const stages = formStages(step, event, tab.values.sentBy(event), reads);
      if (step.type === 'upload' && event.type === 'change')
        lines.push(...inView(tab, uploadStatements(step, event, tab.around.flow.files, reads)));
      if (isTriggered(next) && canTrigger(stages, next)) {
        return [...reads.setup, ...lines, ...triggerAction(tab, step, stages)];
      }
      lines.push(...finish(stages), ...(isTriggered(next) ? assertTriggered(tab, event, reads) : []));
    } else if (event.type !== 'channel') lines.push(...finish(bindingCall(tab, step, event as BindingEvent, reads)));
  }
  const late = lateBy && step.lands ? afterLateRedirect(tab, step.lands, lateBy) : [];
  return [...reads.setup, ...lines, ...late];
}

/** One `render_click` runs all the commands of its element, so the events after its first need no call. */
function withoutEchoes(events: SentEvent[]): SentEvent[] {
  return events.filter((event, index) => {
    const before = events[index - 1];
    if (!before || !('own' in event && event.own) || !('own' in before && before.own)) return true;
    return !['click', 'patch', 'navigate'].includes(event.type);
  });
}

function isDirect({ lands }: ActionStep, events: SentEvent[]): boolean {
  return events.every((event) => event.type !== 'navigate' || event.path === lands?.path);
}

function isTriggered(event: SentEvent | undefined): event is RequestEvent {
  return event?.type === 'request' && event.triggered === true;
}

/** `follow_trigger_action` sends what `form/3` was given, which leaves out the button and what a script has set. */
function canTrigger(stages: ex.Stage[], { form }: RequestEvent): boolean {
  return (
    stages.some((stage) => stage.kind === 'call' && stage.name === 'form') &&
    !form?.scripted?.length &&
    !form?.submitter
  );
}

function assertTriggered({ view }: Tab, { source, views }: FormEvent, reads: PageReads): Line[] {
  if (!source || views) return [];
  return [assert(liveViewTest('has_element?', [raw(view), reads.selector(`${source}[phx-trigger-action]`)]))];
}

function triggerAction(tab: Tab, { lands }: ActionStep, stages: ex.Stage[]): Line[] {
  const form = raw('form');
  const follow = [liveViewTest('follow_trigger_action', [raw(tab.conn)]), followRedirects()];
  return [
    bind('form', chain(raw(tab.view), stages.slice(0, -1))),
    chain(form, stages.slice(-1)),
    ...afterRequest(tab, form, follow, lands?.live ?? false),
  ];
}

function bindingCall(tab: Tab, step: ActionStep, event: BindingEvent, reads: PageReads): ex.Stage[] {
  const target = targetOf(step);
  if (!event.source) {
    const reason = target?.problem?.reason ?? "No element in the view's HTML sends this event.";
    tab.around.report.workaround(step, {
      reason: `${reason} The test sends the event by name.`,
      fix: target?.problem?.fix,
    });
  }
  const byText = isClick(step) && event.own && event.source === target?.serverCss && elementByText(tab, step.target);
  return bindingStages(event, reads).map((stage) =>
    byText && stage.kind === 'call' && stage.name === 'element' ? byText : stage,
  );
}

/** PhoenixTest hands a click's locator to `element/3`, so one that was checked for it works here too. */
function elementByText({ around }: Tab, { locator, tag, views }: Target): ex.Stage | undefined {
  if (!locator || views || (around.floki && locator.kind !== 'typed')) return undefined;
  const css = locator.inline ?? joinSelectors(locator.within, locator.selector ?? tag);
  const text = locator.text && tag !== 'input' ? [string(locator.text)] : [];
  return css && tag !== 'input' ? liveViewTest('element', [ex.selector(css), ...text]) : undefined;
}

/** A link, the history, or a request that the browser made. */
function move(
  tab: Tab,
  step: ActionStep,
  event: Move,
  reads: PageReads,
  finish: (stages: ex.Stage[]) => Line[],
): Outcome<Line> {
  const { lands } = step;
  const isPlainLink = event.type !== 'request' || (event.method === 'get' && !event.fields && !event.download);
  const link =
    tab.live && isClick(step) && event.own && isPlainLink && lands?.by !== 'tab' && !step.target.views
      ? step.target
      : undefined;
  const element =
    link?.serverCss && (elementByText(tab, link) ?? liveViewTest('element', [reads.selector(link.serverCss)]));
  if (element) return finish([element, liveViewTest('render_click')]);
  const path = pathOf(event, reads, tab.savedPath);
  if (!path) return ID_IN_PATH;
  if (event.type === 'patch') return finish([liveViewTest('render_patch', [path])]);
  if (targetOf(step))
    tab.around.report.note(step, 'ConnTest has no links or forms, so the test makes the request itself.');
  const request = event.type === 'request' ? event : undefined;
  const fields = asPosted(overlay(request?.fields ?? {}, request ? tab.values.sentBy(request) : []));
  const params = Object.keys(fields).length > 0 ? [reads.params(nestFields(fields), event.reads)] : [];
  const sending = call(request?.method ?? 'get', [path, ...params]);
  if (request?.download) return [call('response', [chain(raw(tab.conn), [sending]), raw('200')])];
  const redirects = !lands || request?.method !== 'get' || pathnameOf(lands) !== pathnameOf(event);
  return afterRequest(tab, raw(tab.conn), [sending, ...(redirects ? [followRedirects()] : [])], lands?.live ?? false);
}

function silent(tab: Tab, step: ActionStep): Line[] {
  if (isFieldStep(step)) {
    tab.around.report.note(step, 'Its value goes with the next event that sends it.');
    return [];
  }
  const why = step.dialog?.accepted === false ? 'Cancelled in its dialog' : 'In the browser only';
  tab.around.report.note(step, `${why}.`);
  return [ex.comment(`${why}: ${stepSentence({ ...step, dialog: undefined, session: undefined })}`)];
}

/** A step that the user wrote, or that was imported. Only a click has a call that needs no more than a selector. */
function written(tab: Tab, step: ActionStep): Outcome<Line> {
  if (step.type === 'hover' || step.type === 'scroll' || step.dialog?.accepted === false) return silent(tab, step);
  if (!isClick(step) || !tab.live) return NOT_RECORDED;
  const {
    css,
    locator,
    tag = { click_link: 'a', click_button: 'button', click: '[phx-click]' }[step.type],
  } = step.target;
  const element = locator
    ? elementByText(tab, { ...step.target, tag, locator: { ...locator, kind: 'typed' } })
    : css && liveViewTest('element', [ex.selector(css)]);
  if (!element || step.target.frames || step.target.hosts) return NOT_RECORDED;
  tab.around.report.note(
    step,
    'The step was not recorded. The test takes it for a link or a phx-click that stays among LiveViews.',
  );
  return afterUnknown(tab, [element, liveViewTest('render_click')]);
}

/** Runs statements that are written for the variable `view`. */
function inView({ view }: Tab, statements: ex.Statement[]): Line[] {
  return view === 'view' ? statements : [call('then', [raw(view), ex.fn(['view'], statements)])];
}
