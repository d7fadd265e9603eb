import type { Flow } from '../flow/flow';
import type { ActionStep } from '../flow/step';
import { isAction } from '../flow/step-kinds';

// A test's app is not at the address of the recording, so it is told the host and the password where they matter.

/** The host of an address of the app, if it is a subdomain, which a router can tell from the others. */
export function subdomainOf(address: string, { baseUrl }: Flow): string | undefined {
  const hostname = URL.canParse(address, baseUrl) ? new URL(address, baseUrl).hostname : '';
  const isSubdomain = hostname.endsWith('.localhost') || /^(?!www\.)(?:[\w-]+\.){2,}[a-z]+$/.test(hostname);
  return isSubdomain ? hostname : undefined;
}

/** The same where a browser can reach a test's own server under that name. */
export function localSubdomainOf(address: string, flow: Flow): string | undefined {
  const host = subdomainOf(address, flow);
  return host?.endsWith('.localhost') ? host : undefined;
}

/** Whether the app answers at the address. Every name under `localhost` reaches the same server on the same port. */
export function isInApp(address: string, { baseUrl }: Pick<Flow, 'baseUrl'>): boolean {
  if (!URL.canParse(address, baseUrl)) return false;
  const [url, base] = [new URL(address, baseUrl), new URL(baseUrl)];
  const isLocal = ({ hostname }: URL): boolean => /(?:^|\.)localhost$/.test(hostname);
  return url.origin === base.origin || (url.port === base.port && isLocal(url) && isLocal(base));
}

/** Each visit asks this of its whole flow, so the answer is kept. */
const subdomainVisits = new WeakMap<Flow, boolean>();

export function visitsSubdomain(flow: Flow): boolean {
  const visits =
    subdomainVisits.get(flow) ??
    flow.steps.some((step) => step.type === 'visit' && isInApp(step.path, flow) && subdomainOf(step.path, flow));
  subdomainVisits.set(flow, visits);
  return visits;
}

/** The step that holds the app's basic authentication. */
export function basicAuthStep(flow: Flow): (ActionStep & Required<Pick<ActionStep, 'basicAuth'>>) | undefined {
  const step = flow.steps
    .filter(isAction)
    .find(({ basicAuth, lands }) => basicAuth && isInApp(lands?.path ?? '/', flow));
  return step?.basicAuth && { ...step, basicAuth: step.basicAuth };
}
