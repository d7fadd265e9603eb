import type { Doc } from 'prettier';
import { builders, printer } from 'prettier/doc';
import { escapeUnsafe } from '../../builders/javascript';

const { group, hardline, indent, join, line, softline } = builders;

/** JSON as Prettier leaves it, with no invisible character written as it is. */
export function printJson(data: unknown): string {
  return printer.printDocToString([docOf(data), hardline], { printWidth: 80, tabWidth: 2 }).formatted;
}

function docOf(value: unknown): Doc {
  if (typeof value !== 'object' || value === null) return escapeUnsafe(JSON.stringify(value));
  if (Array.isArray(value)) {
    const isTable = value.length > 1 && value.every((item) => Array.isArray(item) && item.length > 1);
    const items = join([',', line], value.map(docOf));
    return value.length === 0 ? '[]' : group(['[', indent([softline, items]), softline, ']'], { shouldBreak: isTable });
  }
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const properties = entries.map(([key, item]) => [docOf(key), ': ', docOf(item)]);
  return entries.length === 0 ? '{}' : ['{', indent([hardline, join([',', hardline], properties)]), hardline, '}'];
}
