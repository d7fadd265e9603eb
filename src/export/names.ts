import { checksum } from '../common/checksum';
import { UserError } from '../common/user-error';
import { plainLine, truncateBytes } from './text';

const MAX_SLUG_LENGTH = 60;
/** ExUnit makes an atom of a test's name, and an atom holds 255 bytes, some of which the compiler needs. */
const MAX_TITLE_BYTES = 120;

/** A flow's name as `snake_case` that is safe as a file name and, camelized, as a module name. */
export function slugOf(name: string): string {
  const folded = name.normalize('NFKD').replace(/[\p{M}'’]/gu, '');
  const words = underscore(folded).match(/[a-z0-9]+/g) ?? [];
  if (words.length > 1 && words.at(-1) === 'test') words.pop();
  const whole = words.join('_');
  const slug = whole.slice(0, MAX_SLUG_LENGTH).replace(/_$/, '');
  // Names that lose letters here would otherwise share a file.
  const lossy = slug !== whole || /(?![a-z])\p{L}/iu.test(folded);
  const parts = [/^[a-z]/.test(slug) ? '' : 'flow', slug, lossy ? checksum(name) : ''];
  return parts.filter(Boolean).join('_');
}

export function underscore(name: string): string {
  return name
    .replace(/([a-z0-9])([A-Z])/g, '$1_$2')
    .replace(/([A-Z])([A-Z][a-z])/g, '$1_$2')
    .toLowerCase();
}

export function camelize(slug: string): string {
  return slug.replace(/(?:^|[_\s-]+)(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** `my_app`, `:my_app`, `MyApp` and `MyAppWeb` all give `MyAppWeb`. */
export function webModuleOf(app: string): string {
  const name = app.trim().replace(/^:/, '').split('.').map(camelize).join('.');
  if (!isModuleName(name)) {
    throw new UserError(`${JSON.stringify(app)} is not an app's name. Give one like my_app, MyApp or MyAppWeb.`);
  }
  return name.endsWith('Web') ? name : `${name}Web`;
}

export function isModuleName(name: string): boolean {
  return name.length <= 120 && /^[A-Z]\w*(\.[A-Z]\w*)*$/.test(name);
}

/** A test's title for each name, all different. */
export function titlesOf(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const plain = truncateBytes(plainLine(name), MAX_TITLE_BYTES) || 'recorded flow';
    const base = plain.replace(/^\p{Lu}(?=\p{Ll}|\s)/u, (letter) => letter.toLowerCase());
    let title = base;
    for (let copy = 2; taken.has(title); copy++) title = `${base} (${copy})`;
    taken.add(title);
    return title;
  });
}

/** `name`, `name_2`, `name_3`, for an index that counts from 0. */
export function numbered(name: string, index: number): string {
  return index === 0 ? name : `${name}_${index + 1}`;
}
