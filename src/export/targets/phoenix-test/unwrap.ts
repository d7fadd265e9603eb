import { nestFields } from '../../../flow/params';
import type { BindingEvent, FormEvent, RequestEvent } from '../../../flow/sent-event';
import type { Problem } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { type Destination, ID_IN_PATH, pathOf } from '../../builders/in-process/addresses';
import { bindingStages, formStages, liveViewTest } from '../../builders/in-process/event-calls';
import { asPosted, overlay } from '../../builders/in-process/form-values';
import { PageReads } from '../../builders/in-process/page-reads';
import { uploadStatements } from '../../builders/in-process/uploads';
import { phoenixTest } from './calls';
import { sendRequest } from './helpers';
import { namedFormStage } from './named-forms';
import type { Plan } from './tab';

// The stages that send a recorded event where no user-level call can.

const { call, fn, raw } = ex;

const UNKNOWN_OPTION: Problem = {
  reason: 'The form goes through unwrap, which needs the value of an option that was typed in by its text.',
  fix: 'record the select again',
};

/** What an event reads from the page is read just before it, since the one before it may have rendered that. */
export function bindingStage(plan: Plan, events: BindingEvent[]): ex.Stage {
  const reads = readsIn(plan);
  const [only] = events;
  if (only && events.length === 1) return unwrapView(reads, bindingStages(only, reads));
  const body = events.flatMap((event) => {
    const sending = ex.chain(raw('view'), bindingStages(event, reads));
    return [...reads.setup.splice(0), sending];
  });
  return unwrapBody(reads, body);
}

/** `triggered` is the request that phx-trigger-action made of it, where PhoenixTest's own would be another. */
export function formStage(plan: Plan, event: FormEvent, triggered?: RequestEvent): ex.Stage | Problem {
  const { step, flow } = plan;
  if (hasUnknownOption(plan, event)) return UNKNOWN_OPTION;
  const uploads = step.type === 'upload' && event.type === 'change';
  const named = uploads ? undefined : namedFormStage(plan, event, readsIn(plan), triggered);
  if (named) return named;

  const reads = readsIn(plan, triggered !== undefined);
  const stages = formStages(step, event, plan.tab.values.sentBy(event), reads);
  const sending = ex.chain(raw('view'), stages);
  if (uploads) return unwrapBody(reads, [...uploadStatements(step, event, flow.files, reads), sending]);
  if (!triggered) return unwrapView(reads, stages);
  const request = requestCall(plan, triggered, reads, raw('session.conn'));
  return 'reason' in request
    ? request
    : withSession(fn(['view'], [...reads.setup, sending, ex.tuple([raw(':ok'), request])]));
}

export function patchStage(plan: Plan, address: Destination): ex.Stage | Problem {
  const reads = readsIn(plan);
  const path = pathOf(address, reads, plan.savedPath);
  return path ? unwrapView(reads, [liveViewTest('render_patch', [path])]) : ID_IN_PATH;
}

export function visitStage(plan: Plan, address: Destination): ex.Stage | Problem {
  const reads = sessionReads(plan);
  const path = pathOf(address, reads, plan.savedPath);
  if (!path) return ID_IN_PATH;
  if (reads.setup.length === 0) return phoenixTest('visit', [path]);
  return call('then', [fn(['session'], [...reads.setup, phoenixTest('visit', [raw('session'), path])])]);
}

/** A form's or a data-method link's request. A LiveView's session makes it with the conn that it came with. */
export function requestStage(plan: Plan, event: RequestEvent): ex.Stage | Problem {
  const reads = plan.tab.live ? sessionReads(plan) : readsIn(plan);
  const request = requestCall(plan, event, reads, raw(plan.tab.live ? 'session.conn' : 'conn'));
  if ('reason' in request) return request;
  const [, path, params = ex.map([])] = request.args;
  if (plan.tab.live && path && reads.setup.length === 0) return sendRequest([ex.atom(event.method), path, params]);
  if (plan.tab.live) return withSession(fn(['_view'], [...reads.setup, ex.tuple([raw(':ok'), request])]));
  const piped = { ...request, args: request.args.slice(1) };
  return phoenixTest('unwrap', [
    reads.setup.length > 0 ? fn(['conn'], [...reads.setup, request]) : ex.pipeFn('conn', [piped]),
  ]);
}

function hasUnknownOption(plan: Plan, event: Pick<FormEvent, 'form'>): boolean {
  return plan.tab.values
    .sentBy(event)
    .some(({ step }) => step.type === 'select' && step.options.some(({ value }) => value === undefined));
}

function requestCall(plan: Plan, event: RequestEvent, reads: PageReads, conn: ex.Expr): ex.Call | Problem {
  const path = pathOf(event, reads, plan.savedPath);
  if (!path) return ID_IN_PATH;
  if (hasUnknownOption(plan, event)) return UNKNOWN_OPTION;
  const fields = asPosted(overlay(event.fields ?? {}, plan.tab.values.sentBy(event)));
  const params = Object.keys(fields).length > 0 ? [reads.params(nestFields(fields), event.reads)] : [];
  return call(event.method, [conn, path, ...params]);
}

function unwrapView(reads: PageReads, stages: ex.Stage[]): ex.Stage {
  if (reads.setup.length > 0) return unwrapBody(reads, [ex.chain(raw('view'), stages)]);
  return phoenixTest('unwrap', [ex.pipeFn('view', stages)]);
}

function unwrapBody(reads: PageReads, body: ex.Statement[]): ex.Stage {
  return phoenixTest('unwrap', [fn(['view'], [...reads.setup, ...body])]);
}

function withSession(unwrapped: ex.Expr): ex.Stage {
  return call('then', [fn(['session'], [phoenixTest('unwrap', [raw('session'), unwrapped])])]);
}

function readsWithFloki({ has, tab }: Plan): boolean {
  return !has('lazyHtml') || (has.twoParsers && tab.live === true);
}

/** For code inside `unwrap`, which gets a view or a conn. */
function readsIn(plan: Plan, hasSession = false): PageReads {
  const { flow, tab } = plan;
  const html = tab.live ? liveViewTest('render', [raw('view')]) : raw('conn.resp_body');
  const response = hasSession ? raw('session.conn.resp_body') : html;
  return new PageReads({ files: flow.files, floki: readsWithFloki(plan), html, response });
}

/** For code that has only the session. */
function sessionReads(plan: Plan): PageReads {
  const { flow, tab } = plan;
  const response = raw('session.conn.resp_body');
  const html = tab.live ? liveViewTest('render', [raw('session.view')]) : response;
  return new PageReads({ files: flow.files, floki: readsWithFloki(plan), html, response });
}
