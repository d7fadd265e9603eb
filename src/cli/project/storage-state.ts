import type { BrowserContext } from 'playwright-core';
import { z } from 'zod';
import { parseJson } from '../../common/parse-json';
import { isLoopback } from '../../common/url';
import { UserError } from '../../common/user-error';
import { readParsed } from '../files';

const MAX_BYTES = 20 * 2 ** 20;

const pair = { name: z.string(), value: z.string() };
const stateSchema = z.object({
  cookies: z.array(
    z.object({
      ...pair,
      domain: z.string().min(1),
      path: z.string().default('/'),
      expires: z.number().optional(),
      httpOnly: z.boolean().optional(),
      secure: z.boolean().optional(),
      sameSite: z.enum(['Strict', 'Lax', 'None']).optional(),
    }),
  ),
  origins: z.array(z.object({ origin: z.url(), localStorage: z.array(z.object(pair)).default([]) })).default([]),
});

export type StorageState = z.infer<typeof stateSchema>;

export function readStorageState(file: string): Promise<StorageState> {
  return readParsed(file, MAX_BYTES, (text) => {
    const { data, error } = stateSchema.safeParse(parseJson(text));
    if (data) return data;
    const [issue] = error.issues;
    throw new UserError(`This is not a Playwright storage state: "${issue?.path.join('.')}": ${issue?.message}.`);
  });
}

/** What was stored for one loopback name goes to the one that the app is opened on. */
export async function loadStorageState(
  context: BrowserContext,
  { cookies, origins }: StorageState,
  url: URL,
): Promise<void> {
  const isSameApp = (host: string): boolean => isLoopback(url) && ['localhost', '127.0.0.1'].includes(host);
  await context.addCookies(
    cookies.map((cookie) => (isSameApp(cookie.domain) ? { ...cookie, domain: url.hostname } : cookie)),
  );
  for (const { origin, localStorage: items } of origins) {
    const stored = { origin: isSameApp(new URL(origin).hostname) ? url.origin : origin, items };
    await context.addInitScript(({ origin: own, items: pairs }) => {
      if (location.origin !== own || sessionStorage.getItem('plume:loaded')) return;
      for (const { name, value } of pairs) localStorage.setItem(name, value);
      sessionStorage.setItem('plume:loaded', 'yes');
    }, stored);
  }
}
