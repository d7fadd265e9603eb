import { newId } from '../../common/new-id';
import type { ActionStep } from '../../flow/step';
import type { Context } from '../context';
import type { Draft } from '../step-log';

export function loadTiming({ host }: Context): PerformanceNavigationTiming | undefined {
  return host.window.performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined;
}

/** The address that this document was loaded from, unless the person may have gone on from there. */
export function loadedAddress(context: Context): string | undefined {
  const { location, navigator } = context.host.window;
  const name = loadTiming(context)?.name ?? '';
  if (!/^https?:/.test(name)) return undefined;
  const { pathname, search } = new URL(name);
  const hasMoved = pathname + search !== location.pathname + location.search;
  return hasMoved && navigator.userActivation.hasBeenActive ? undefined : name;
}

/** Gives the step that loaded this page the site's basic authentication, the first time that the flow meets it. */
export function noteBasicAuth(context: Context, draft: Draft): void {
  const { host, steps } = context;
  const { origin, document } = host.window;
  // `location` hides the name and the password that an address was given with.
  const { username, password } = new URL(document.URL);
  const note = (): void => {
    const { authenticated = [] } = host.memory();
    if (authenticated.includes(origin)) return;
    host.remember({ authenticated: [...authenticated, origin] });
    steps.amend(draft, { basicAuth: credentials(context, username, password) });
  };
  if (username) note();
  else host.watchOpening(({ hasBasicAuth }) => hasBasicAuth && note());
}

/** What the person types into the browser's own dialog is hidden from extensions, so both parts are then secrets. */
function credentials({ secrets }: Context, username: string, password: string): ActionStep['basicAuth'] {
  const decoded = (part: string): string => new URLSearchParams(`a=${part.replaceAll('+', '%2B')}`).get('a') ?? part;
  return {
    username: username ? decoded(username) : { $secret: 'username' },
    password: secrets.answer('Basic authentication password', decoded(password) || newId()),
  };
}
