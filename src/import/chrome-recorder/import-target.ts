import { secretKindOfName } from '../../secrets/kinds';
import type { SecretKind } from '../../secrets/stand-ins';
import type { Target } from '../../flow/target';
import type { Selectors } from './schema';

const TAGS_BY_ROLE: Record<string, string> = { link: 'a', button: 'button', textbox: 'input', combobox: 'select' };

/** What a recording's selectors say about their element. */
export interface Described {
  css?: string;
  hosts?: string[];
  /** The accessible name, which for a field is usually its label. */
  name?: string;
  text?: string;
  tag?: string;
}

export function describeSelectors(selectors: Selectors): Described {
  const paths = selectors.map((selector) => [selector].flat());
  const find = (prefix: string): string | undefined =>
    paths.find((path) => path.length === 1 && path[0]?.startsWith(prefix))?.[0]?.slice(prefix.length);
  const cssPath = paths.find((path) => path.every((part) => !/^(aria|text|xpath|pierce)\//.test(part)));
  const css = cssPath?.at(-1) ?? find('pierce/');
  const [, name, role = ''] = /^(.*?)(?:\[role="(\w+)"\])?$/s.exec(find('aria/') ?? '') ?? [];
  const tag =
    /(?:^|[\s>+~])([a-z][\w-]*)[^\s>+~]*$/.exec(css?.replace(/\[[^\]]*\]|\([^)]*\)/g, '') ?? '')?.[1] ??
    /\/([a-z][\w-]*)(?:\[\d+\])?$/.exec(find('xpath/') ?? '')?.[1] ??
    (Object.hasOwn(TAGS_BY_ROLE, role) ? TAGS_BY_ROLE[role] : undefined);
  const hosts = cssPath && cssPath.length > 1 ? cssPath.slice(0, -1) : undefined;
  return { css, hosts, name: name?.trim() || undefined, text: find('text/'), tag };
}

/** Nothing has checked an imported locator against a page, so it is marked as such. */
export function importTarget({ css, hosts, name, text, tag }: Described, isField: boolean): Target | undefined {
  const words = isField ? name : (text ?? name);
  if (!css && !words) return undefined;
  const base = { name: name ?? words ?? css ?? '', tag, css, hosts, unchecked: true };
  if (hosts) return { ...base, place: 'shadow', problem: { reason: 'The element is inside a shadow root.' } };
  if (isField && !words) {
    return {
      ...base,
      problem: { reason: 'The recording names no label for the field.', fix: 'give the step its label' },
    };
  }
  // An accessible name may be an aria-label, which PhoenixTest does not take for a link's or button's text.
  const byText = isField || !css || (text !== undefined && (tag === 'a' || tag === 'button'));
  return {
    ...base,
    locator: byText ? { kind: 'text', text: words ?? '' } : { kind: 'structure', selector: css, text: text ?? '' },
  };
}

/** Chrome's Recorder writes down passwords as they were typed, and does not say which fields held them. */
export function secretKindOf({ css, name }: Described): SecretKind | undefined {
  const clue = `${name ?? ''} ${css?.split(/[\s>]+/).at(-1) ?? ''}`;
  const isLoginName = /e-?mail|user[\W_]?name/i.test(name ?? clue);
  return isLoginName ? undefined : secretKindOfName(clue, { anywhere: true });
}
