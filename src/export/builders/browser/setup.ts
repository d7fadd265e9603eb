import { isLoginCallback } from '../../../flow/login';
import type { StepOf } from '../../../flow/step';
import { namesRecord } from '../ex-unit/visits';
import { basicAuthStep, localSubdomainOf } from '../../sites';
import type { Job, Report } from '../../target';

/** For a target that can take no login but that of its own steps. Without the login the test would fail. */
export function refuseSetupLogin({ flow, report }: Job, why: string): void {
  const [first] = flow.steps;
  const callback = flow.setup.find(isLoginCallback);
  if (first && callback) {
    const fix = 'remove the callback, and record the login as steps';
    report.refuse(first, { reason: `The flow logs in with \`setup :${callback}\`, ${why}.`, fix });
  } else if (first && flow.data?.logins.length) {
    report.refuse(first, { reason: `The flow's setup logs a user in, ${why}.`, fix: 'record the login as steps' });
  }
}

/** For a target that can send neither a password nor another host with its requests. */
export function refuseSiteSettings({ flow, report }: Job, library: string): void {
  refuseBasicAuth({ flow, report }, `${library} cannot send a password for basic authentication.`);
  for (const step of flow.steps) {
    const host = step.type === 'visit' && localSubdomainOf(step.path, flow);
    if (host) report.refuse(step, { reason: `${library} cannot send its requests to the subdomain ${host}.` });
  }
}

export function refuseBasicAuth({ flow, report }: Job, reason: string): void {
  const step = basicAuthStep(flow);
  if (step) report.refuse(step, { reason });
}

/** For a target that runs against whatever data the app holds. */
export function checkVisit(report: Report, step: StepOf<'visit'>): void {
  if (namesRecord(step)) report.note(step, 'The path holds a record id, so the app must have that very record.');
}

/** For a target that runs outside ExUnit. */
export function checkSetupOutsideExUnit(job: Job): void {
  const { flow, report } = job;
  refuseSetupLogin(job, 'which only an ExUnit test can do');
  if (flow.data && flow.steps[0])
    report.note(flow.steps[0], "Only ExUnit can insert the flow's rows, so the app must hold them already.");
  if (flow.setup.length === 0 || !flow.steps[0]) return;
  report.note(flow.steps[0], `Only ExUnit can call ${flow.setup.join(', ')}, so the app must hold that data already.`);
}
