import { UserError } from './user-error';

/** Reads an address as people type it: `localhost:4000/products` and `:4000` work. */
export function parseWebUrl(typed: string): URL {
  const trimmed = typed.trim().replace(/^:(?=\d)/, 'localhost:');
  const hasScheme = /^[a-z][a-z0-9+.-]*:(?!\d+([/?#]|$))/i.test(trimmed);
  const address = hasScheme ? trimmed : `http://${trimmed}`;
  const url = URL.canParse(address) && !trimmed.startsWith('/') ? new URL(address) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol)) {
    throw new UserError(`${JSON.stringify(typed)} is not a web address. Give one like http://localhost:4000.`);
  }
  if (!hasScheme && !url.port && !isLoopback(url) && /\.[a-z]+$/.test(url.hostname)) url.protocol = 'https:';
  return url;
}

export function isLoopback({ hostname }: URL): boolean {
  return hostname === 'localhost' || hostname === '127.0.0.1' || hostname.endsWith('.localhost');
}
