import type { Step } from '../../flow/step';
import { isAction } from '../../flow/step-kinds';
import { resolveValue } from '../../secrets/stand-ins';

/** What the flow that is being replayed answers, by origin. */
let answers = new Map<string, chrome.webRequest.AuthCredentials>();
let lastAnswered: string | undefined;

/** Until `signal` ends, answers the calls for a password of the sites that asked for one in the recording. */
export function answerBasicAuth(
  steps: Step[],
  baseUrl: string,
  secrets: Record<string, string>,
  signal: AbortSignal,
): void {
  const own: typeof answers = new Map();
  for (const { basicAuth, lands } of steps.filter(isAction)) {
    const address = lands?.path ?? '/';
    if (!basicAuth || !URL.canParse(address, baseUrl)) continue;
    const [username, password] = [resolveValue(basicAuth.username, secrets), resolveValue(basicAuth.password, secrets)];
    own.set(new URL(address, baseUrl).origin, { username, password });
  }
  answers = own;
  signal.addEventListener('abort', () => own.clear());
}

/** An answer that the server turned down is not given twice, so that the replay ends on the server's own 401. */
export function answerChallenge({
  url,
  requestId,
}: {
  url: string;
  requestId: string;
}): chrome.webRequest.BlockingResponse {
  const authCredentials = answers.get(new URL(url).origin);
  if (!authCredentials) return {};
  if (lastAnswered === requestId) return { cancel: true };
  lastAnswered = requestId;
  return { authCredentials };
}
