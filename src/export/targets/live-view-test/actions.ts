import { joinSelectors } from '../../../common/css';
import { nestFields } from '../../../flow/params';
import { pathnameOf } from '../../../flow/paths';
import type { BindingEvent, FormEvent, RequestEvent, SentEvent } from '../../../flow/sent-event';
import { stepSentence } from '../../../flow/sentence';
import type { ActionStep, ClickStep } from '../../../flow/step';
import { isClick, isFieldStep, targetOf } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { assert } from '../../builders/ex-unit/helpers';
import type { Outcome } from '../../builders/ex-unit/outcome';
import { ID_IN_PATH, pathOf } from '../../builders/in-process/addresses';
import {
  bindingStages,
  canFollowTrigger,
  formParams,
  formStages,
  liveViewTest,
} from '../../builders/in-process/event-calls';
import { isBinding, isCancelled, isTriggered } from '../../builders/in-process/events';
import { asPosted, overlay } from '../../builders/in-process/form-values';
import type { PageReads } from '../../builders/in-process/page-reads';
import { heldBackStages, uploadStatements } from '../../builders/in-process/uploads';
import { downloadChecks } from '../../download-checks';
import { bind, type Line } from './bindings';
import { afterEvent, afterLateRedirect, afterRequest, afterUnknown, followRedirects, type Landing } from './navigation';
import type { Tab } from './tab';

const { call, chain, raw, string } = ex;
const NOT_RECORDED: Problem = {
  reason: 'This library goes by input names and events, which only a recorded step knows.',
  fix: 'record the step',
};

type Move = Extract<SentEvent, { path: string; type: 'patch' | 'navigate' | 'request' }>;

/** One step on its way into a test. */
interface Sending {
  tab: Tab;
  step: ActionStep;
  reads: PageReads;
  /** The lines that run the stages on the view, and go on to where they lead. */
  finish: (stages: ex.Stage[]) => Line[];
}

/** The step's events as the test should send them. It also keeps track of what steps have put into forms. */
export function eventsToSend(tab: Tab, step: ActionStep): SentEvent[] {
  const { events } = tab.typed.eventsOf(step);
  tab.values.follow(step, events);
  return isCancelled(step, events) ? [] : events;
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
    const lands = next || lateBy ? undefined : landingOf(step, events);
    const finish = (stages: ex.Stage[]): Line[] => afterEvent(tab, raw(tab.view), stages, lands);
    const sent = eventLines({ tab, step, reads, finish }, event, next);
    if ('reason' in sent) return sent;
    lines.push(...reads.setup.splice(0), ...sent.lines);
    if (sent.followed) return lines;
  }
  return [...lines, ...(lateBy && step.lands ? afterLateRedirect(tab, step.lands, lateBy) : [])];
}

/** `followed` says that the lines make the request of phx-trigger-action too. */
function eventLines(
  sending: Sending,
  event: SentEvent,
  next: SentEvent | undefined,
): { lines: Line[]; followed?: boolean } | Problem {
  const { tab, step, reads, finish } = sending;
  if (isBinding(event)) return { lines: finish(bindingCall(tab, step, event, reads)) };
  if (event.type === 'channel' || event.type === 'fetch') return { lines: [] };
  if ('path' in event) {
    const lines = move(sending, event);
    return Array.isArray(lines) ? { lines } : lines;
  }
  const entries = tab.values.sentBy(event);
  const stages = formStages(step, event, entries, reads);
  const uploads = uploadLines(sending, event);
  if (isTriggered(next) && !event.single && canFollowTrigger(formParams(event, entries), next))
    return { lines: [...uploads, ...triggerAction(tab, step, stages)], followed: true };
  return { lines: [...uploads, ...finish(stages), ...(isTriggered(next) ? assertTriggered(tab, event, reads) : [])] };
}

function uploadLines({ tab, step, reads }: Sending, event: FormEvent): Line[] {
  if (step.type === 'upload' && event.type === 'change')
    return inView(tab, uploadStatements(step, event, tab.around.flow.files, reads));
  return heldBackStages(event).map((stage) => chain(raw(tab.view), [stage]));
}

/** One `render_click` runs all the commands of its element, so the events after its first need no call. */
function withoutEchoes(events: SentEvent[]): SentEvent[] {
  return events.filter((event, index) => {
    const before = events[index - 1];
    if (!before || !('own' in event && event.own) || !('own' in before && before.own)) return true;
    return !['click', 'patch', 'navigate'].includes(event.type);
  });
}

function landingOf({ lands }: ActionStep, events: SentEvent[]): Landing | undefined {
  const isDirect = events.every((event) => event.type !== 'navigate' || event.path === lands?.path);
  const hasFragment = events.some((event) => 'fragment' in event && event.fragment);
  return lands && { ...lands, inexact: !isDirect || hasFragment };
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
function move({ tab, step, reads, finish }: Sending, event: Move): Outcome<Line> {
  const link = isClick(step) && clicksAsLink(tab, step, event) ? step.target : undefined;
  const element =
    link?.serverCss && (elementByText(tab, link) ?? liveViewTest('element', [reads.selector(link.serverCss)]));
  if (element) return finish([element, liveViewTest('render_click')]);
  const path = pathOf(event, reads, tab.savedPath);
  if (!path) return ID_IN_PATH;
  if (event.type === 'patch') return finish([liveViewTest('render_patch', [path])]);
  if (targetOf(step))
    tab.around.report.note(step, 'ConnTest has no links or forms, so the test makes the request itself.');
  return event.type === 'request'
    ? request(tab, step, event, path, reads)
    : afterRequest(tab, raw(tab.conn), [call('get', [path]), followRedirects()], step.lands?.live ?? false);
}

/** `render_click` follows a link of the view's own HTML that stays in the tab and only opens a page. */
function clicksAsLink({ live }: Tab, { lands, target }: ClickStep, event: Move): boolean {
  const opensPage = event.type !== 'request' || (event.method === 'get' && !event.fields && !event.download);
  return live === true && event.own === true && opensPage && lands?.by !== 'tab' && !target.views;
}

function request(
  tab: Tab,
  { lands, download }: ActionStep,
  event: RequestEvent,
  path: ex.Expr,
  reads: PageReads,
): Line[] {
  const fields = asPosted(overlay(event.fields ?? {}, tab.values.sentBy(event)));
  const params = Object.keys(fields).length > 0 ? [reads.params(nestFields(fields), event.reads)] : [];
  const sending = call(event.method, [path, ...params]);
  if (event.download)
    return [ex.match('download', chain(raw(tab.conn), [sending])), ...downloadChecks(raw('download'), download)];
  const redirects = !lands || event.method !== 'get' || pathnameOf(lands) !== pathnameOf(event);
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
