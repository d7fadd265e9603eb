import { secretKindOfName } from '../../secrets/kinds';
import type { SecretKind } from '../../secrets/stand-ins';
import type { Locator, Problem, Target } from '../../flow/target';
import type { Selectors } from './schema';

/** A combobox can be a select or an input. */
const TAGS_BY_ROLE = new Map(Object.entries({ link: 'a', button: 'button', textbox: 'input', searchbox: 'input' }));
const NO_LABEL: Problem = { reason: 'The recording names no label for the field.', fix: 'give the step its label' };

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
  const cssPath = paths.find((path) => path.every((part) => !/^(aria|text|xpath|pierce)\//.test(part))) ?? [];
  const css = cssPath.at(-1) ?? find('pierce/');
  const [, name = '', role = ''] = /^(.*?)(?:\[role="(\w+)"\])?$/s.exec(find('aria/') ?? '') ?? [];
  const tag = tagInCss(css) ?? tagInXpath(find('xpath/')) ?? TAGS_BY_ROLE.get(role);
  const hosts = cssPath.length > 1 ? cssPath.slice(0, -1) : undefined;
  return { css, hosts, name: name.trim() || undefined, text: find('text/'), tag };
}

function tagInCss(css = ''): string | undefined {
  return /(?:^|[\s>+~])([a-z][\w-]*)[^\s>+~]*$/.exec(css.replace(/\[[^\]]*\]|\([^)]*\)/g, ''))?.[1];
}

function tagInXpath(xpath = ''): string | undefined {
  return /\/([a-z][\w-]*)(?:\[\d+\])?$/.exec(xpath)?.[1];
}

/** Chrome names the innermost element under the pointer, and a click on an icon or a word is one on its link or button. */
export function clickedControl(described: Described): Described {
  const [, css, tag] =
    /^((?:.*[\s>])?(a|button)(?![\w-])[^\s>+~[(]*(?:\(\d+\))?)(?:\s*>\s*[\w.:()#-]+)+$/.exec(described.css ?? '') ?? [];
  return css && described.tag !== 'a' && described.tag !== 'button' ? { ...described, css, tag } : described;
}

/**
 * Nothing has checked an imported locator against a page, so it is marked as such. With `unknown`, the element gets no
 * PhoenixTest call at all, since that would be a guess. A browser finds it by its CSS all the same.
 */
export function importTarget(described: Described, isField: boolean, unknown?: Problem): Target | undefined {
  const { css, hosts, name, text, tag } = described;
  const words = isField ? name : (text ?? name);
  if (!css && !words) return undefined;
  const base = { name: name ?? words ?? css ?? '', tag, css, hosts, unchecked: true };
  if (hosts) return { ...base, place: 'shadow', problem: { reason: 'The element is inside a shadow root.' } };
  const problem = isField && !words ? NO_LABEL : unknown;
  return problem && css ? { ...base, problem } : { ...base, locator: locatorOf(described, isField) };
}

function locatorOf({ css, name = '', text, tag }: Described, isField: boolean): Locator {
  if (isField) return { kind: 'text', text: name };
  // An accessible name may be an aria-label, which PhoenixTest does not take for a link's or button's text.
  const byText = !css || (text !== undefined && (tag === 'a' || tag === 'button'));
  return byText ? { kind: 'text', text: text ?? name } : { kind: 'structure', selector: css, text: text ?? '' };
}

/** Chrome's Recorder writes down passwords as they were typed, and does not say which fields held them. */
export function secretKindOf({ css, name }: Described): SecretKind | undefined {
  const clue = `${name ?? ''} ${css?.split(/[\s>]+/).at(-1) ?? ''}`;
  const isLoginName = /e-?mail|user[\W_]?name/i.test(name ?? clue);
  return isLoginName ? undefined : secretKindOfName(clue, { anywhere: true });
}
