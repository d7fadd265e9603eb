import type { Way } from './ways';

const FIELD = '*[self::input or self::select or self::textarea][not(@type="hidden")]';

/** Finds a link, button or field by its name, inside the context node. */
export function xpathOf({ role, name, exact }: Extract<Way, { by: 'name' }>): string {
  const text = xpathString(name);
  const holds = `contains(normalize-space(), ${text})`;
  if (role === 'link') return `.//a[${holds}]`;
  if (role === 'button') return `.//button[${holds}] | .//input[@type="submit" or @type="button"][@value=${text}]`;
  // The text of a label around a select goes on with the options.
  const label = exact ? `label[normalize-space()=${text} or text()[normalize-space()=${text}]]` : `label[${holds}]`;
  return `.//${FIELD}[@id=//${label}/@for or ancestor::${label}]`;
}

/** XPath has no escapes. */
export function xpathString(text: string): string {
  if (!text.includes('"')) return `"${text}"`;
  return text.includes("'") ? `concat("${text.replaceAll('"', `", '"', "`)}")` : `'${text}'`;
}
