import { mapDeep } from '../../common/map-deep';
import { isMailbox } from '../../flow/dev-routes';
import { maskTokensIn, TOKEN_MARK, tokensOf } from '../../flow/tokens';
import { originOf } from '../../locate/dom';
import type { RecorderHost } from '../host';

/**
 * A host that writes no token of an address that the document has had, led to, or linked to where the person acted.
 * Such a token turns up again in hidden fields, link texts and selectors, so every text that is written is masked.
 */
export function withoutTokens(host: RecorderHost): RecorderHost {
  const { location, navigation, document } = host.window;
  // An email's links can reach a step or an assertion without having been clicked.
  const showsEmails = isMailbox(location.href);
  const known = new Set<string>();
  const learn = (address: string | null | undefined): void => {
    for (const token of tokensOf(address ?? '')) known.add(token).add(decoded(token));
  };
  const mask = <Data>(data: Data): Data => {
    learn(location.href);
    const masked = (text: string): string =>
      [...known].reduce((rest, token) => rest.replaceAll(token, TOKEN_MARK), text);
    return mapDeep(data, (part, key) => {
      if (typeof part !== 'string') return part;
      if (key === 'path' || key === 'url') learn(part);
      return masked(showsEmails ? maskTokensIn(part) : part);
    });
  };

  learn(document.referrer);
  navigation.addEventListener('navigate', ({ destination }) => learn(destination.url), { signal: host.signal });
  for (const type of ['pointerdown', 'click'] as const)
    host.listen(type, (event) => learn(originOf(event)?.closest('a[href]')?.getAttribute('href')));

  return {
    ...host,
    write: (edit) => host.write(edit.op === 'file' ? edit : mask(edit)),
    remember: (changes) => host.remember(changes.handoff ? { ...changes, handoff: mask(changes.handoff) } : changes),
  };
}

function decoded(token: string): string {
  return new URLSearchParams(`token=${token}`).get('token') ?? token;
}
