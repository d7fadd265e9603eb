import { nestFields } from '../../../flow/params';
import type { BindingEvent, FormEvent, RequestEvent } from '../../../flow/sent-event';
import type { Problem } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { type Destination, ID_IN_PATH, pathOf } from '../../builders/in-process/addresses';
import { bindingStages, formStages, liveViewTest, uploadStatements } from '../../builders/in-process/event-calls';
import { asPosted, overlay } from '../../builders/in-process/form-values';
import { PageReads } from '../../builders/in-process/page-reads';
import { phoenixTest } from './calls';
import type { Plan } from './seat';

// The stages that send a recorded event where no user-level call can.

const { call, fn, raw } = ex;

const UNKNOWN_OPTION: Problem = {
  reason: 'The form goes through unwrap, which needs the value of an option that was typed in by its text.',
  fix: 'record the select again',
};

export function bindingStage(plan: Plan, events: BindingEvent[]): ex.Stage {
  const reads = readsIn(plan);
  const pipes = events.map((event) => bindingStages(event, reads));
  const [only] = pipes;
  if (only && pipes.length === 1) return unwrapView(reads, only);
  return unwrapBody(
    reads,
    pipes.map((stages) => ex.chain(raw('view'), stages)),
  );
}

/** `triggered` is the request that phx-trigger-action made of it, where PhoenixTest's own would be another. */
export function formStage(plan: Plan, event: FormEvent, triggered?: RequestEvent): ex.Stage | Problem {
  const { step, flow } = plan;
  const reads = readsIn(plan, triggered !== undefined);
  if (hasUnknownOption(plan, event)) return UNKNOWN_OPTION;
  const stages = formStages(step, event, plan.seat.values.sentBy(event), reads);
  const sending = ex.chain(raw('view'), stages);
  if (step.type === 'upload' && event.type === 'change') {
    return unwrapBody(reads, [...uploadStatements(step, event, flow.files, reads), sending]);
  }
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
  const reads = plan.seat.live ? sessionReads(plan) : readsIn(plan);
  const request = requestCall(plan, event, reads, raw(plan.seat.live ? 'session.conn' : 'conn'));
  if ('reason' in request) return request;
  if (plan.seat.live) return withSession(fn(['_view'], [...reads.setup, ex.tuple([raw(':ok'), request])]));
  const piped = { ...request, args: request.args.slice(1) };
  return phoenixTest('unwrap', [
    reads.setup.length > 0 ? fn(['conn'], [...reads.setup, request]) : ex.pipeFn('conn', [piped]),
  ]);
}

function hasUnknownOption(plan: Plan, event: Pick<FormEvent, 'form'>): boolean {
  return plan.seat.values
    .sentBy(event)
    .some(({ step }) => step.type === 'select' && step.options.some(({ value }) => value === undefined));
}

function requestCall(plan: Plan, event: RequestEvent, reads: PageReads, conn: ex.Expr): ex.Call | Problem {
  const path = pathOf(event, reads, plan.savedPath);
  if (!path) return ID_IN_PATH;
  if (hasUnknownOption(plan, event)) return UNKNOWN_OPTION;
  const fields = asPosted(overlay(event.fields ?? {}, plan.seat.values.sentBy(event)));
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

/** For code inside `unwrap`, which gets a view or a conn. */
function readsIn({ flow, has, seat }: Plan, hasSession = false): PageReads {
  const html = seat.live ? liveViewTest('render', [raw('view')]) : raw('conn.resp_body');
  const response = hasSession ? raw('session.conn.resp_body') : html;
  return new PageReads({ files: flow.files, floki: !has('lazyHtml'), html, response });
}

/** For code that has only the session. */
function sessionReads({ flow, has, seat }: Plan): PageReads {
  const response = raw('session.conn.resp_body');
  const html = seat.live ? liveViewTest('render', [raw('session.view')]) : response;
  return new PageReads({ files: flow.files, floki: !has('lazyHtml'), html, response });
}
