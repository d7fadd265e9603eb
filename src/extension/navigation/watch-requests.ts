import { serial } from '../../common/async';
import { sessionArea } from '../storage/areas';
import { answerChallenge } from './basic-auth';
import { keptAddress, type Openings, OPENINGS_KEY } from './openings';

const MAX_KEPT = 20;
const WEB = ['http://*/*', 'https://*/*'];

const inTurn = serial();

/** In the worker: notes the redirects of pages and their calls for a password, on the sites that Plume may use. */
export function watchRequests(): void {
  chrome.webRequest.onBeforeRedirect.addListener(noteRedirect, { urls: WEB, types: ['main_frame'] });
  chrome.webRequest.onAuthRequired.addListener(
    (challenge, respond) => {
      const isBasic = !challenge.isProxy && challenge.scheme.toLowerCase() === 'basic';
      if (isBasic) noteBasicAuth(new URL(challenge.url).origin);
      respond?.(isBasic ? answerChallenge(challenge) : {});
      return undefined;
    },
    { urls: WEB, types: ['main_frame'] },
    ['asyncBlocking'],
  );
}

function noteRedirect({
  requestId,
  url,
  redirectUrl,
  method,
  timeStamp,
}: chrome.webRequest.OnBeforeRedirectDetails): void {
  if (!/^https?:/.test(redirectUrl)) return;
  const [asked, to] = [keptAddress(url), keptAddress(redirectUrl)];
  // A move from http to https is the same page.
  if (asked.replace(/^http:/, 'https:') === to) return;
  update(({ redirects }) => {
    const earlier = redirects.find((redirect) => redirect.requestId === requestId);
    const from = earlier ? earlier.from : method === 'GET' ? asked : undefined;
    const others = redirects.filter((redirect) => redirect !== earlier).slice(1 - MAX_KEPT);
    return { redirects: [...others, { requestId, from, to, time: timeStamp }] };
  });
}

function noteBasicAuth(origin: string): void {
  update(({ basicAuth }) => ({ basicAuth: [...new Set([...basicAuth.slice(1 - MAX_KEPT), origin])] }));
}

function update(change: (openings: Openings) => Partial<Openings>): void {
  void inTurn(async () => {
    const openings = (await sessionArea.read<Openings>(OPENINGS_KEY)) ?? { redirects: [], basicAuth: [] };
    await sessionArea.write(OPENINGS_KEY, { ...openings, ...change(openings) });
  });
}
