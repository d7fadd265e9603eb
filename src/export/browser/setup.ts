import type { Job } from '../target';

export function isLoginCallback(name: string): boolean {
  return /(log|sign)_?in/.test(name);
}

/** For a target that cannot take a login from a `setup` callback. Without that login the test would fail. */
export function refuseSetupLogin({ flow, report }: Job, why: string): void {
  const login = flow.setup.find(isLoginCallback);
  if (!login || !flow.steps[0]) return;
  const fix = 'Remove the callback, and record the login as steps.';
  report.refuse(flow.steps[0], { reason: `The flow logs in with \`setup :${login}\`, ${why}.`, fix });
}

/** For a target that runs outside ExUnit. */
export function checkSetupOutsideExUnit(job: Job): void {
  const { flow, report } = job;
  refuseSetupLogin(job, 'which only an ExUnit test can call');
  if (flow.setup.length === 0 || !flow.steps[0]) return;
  report.note(flow.steps[0], `Only ExUnit can call ${flow.setup.join(', ')}, so the app must hold that data already.`);
}
