import { isStandardCss } from '../../../common/css';
import type { Step } from '../../../flow/step';
import { isFieldStep } from '../../../flow/step-kinds';
import type { Locator, Problem, Target } from '../../../flow/target';

export type Role = 'link' | 'button' | 'field';

/** One way to find a step's element in a browser. Selectors that the user wrote may hold `:lexbor-contains`. */
export type Way =
  /** By its text or label, among the elements that match `css` inside `within`. */
  | { by: 'name'; role: Role; name: string; exact: boolean; within?: string; css?: string }
  /** The match of `css` that holds `text`, or the match of `inner` inside that. */
  | { by: 'css'; css: string; text?: string; inner?: string };

export const NO_WAY: Problem = {
  reason: 'The step has no selector that this library can use.',
  fix: 'record the step again, or give it a standard CSS selector',
};

const ROLES = new Map<string | undefined, Role>([
  ['a', 'link'],
  ['click_link', 'link'],
  ['button', 'button'],
  ['click_button', 'button'],
  ['input', 'field'],
  ['select', 'field'],
  ['textarea', 'field'],
]);

/** The ways to the element, the most readable first. A target takes the first that its library can express. */
export function waysTo(step: Step, target: Target): Way[] {
  const { locator, css, row, byName, name } = target;
  const role = isFieldStep(step) ? 'field' : (ROLES.get(step.type) ?? ROLES.get(target.tag));
  // What the user wrote overrides what was recorded, which may be about another element.
  if (locator && (locator.kind === 'typed' || !css))
    return [writtenWay(locator, role ?? (step.type === 'submit' ? 'field' : undefined))];
  const ways: (Way | false | undefined)[] = [
    byName && role && { by: 'name', role, name, exact: byName === 'exact' },
    row && locator?.kind !== 'position' && { by: 'css', css: row.css, text: row.text, inner: row.inner },
    css !== undefined && { by: 'css', css },
  ];
  return ways.filter((way) => typeof way === 'object');
}

export function isStandardWay(way: Way): boolean {
  return isStandardCss(`${way.css} ${way.by === 'css' ? way.inner : way.within}`);
}

/** Standard CSS that picks the element by itself, if there is any. */
export function plainCss(step: Step, target: Target): string | undefined {
  return waysTo(step, target).find((way) => way.by === 'css' && way.text === undefined && isStandardWay(way))?.css;
}

function writtenWay({ within, selector, text, exact }: Locator, role: Role | undefined): Way {
  if (role === 'field' && text) return { by: 'name', role, name: text, exact: exact !== false, within, css: selector };
  if (role && text && !selector) return { by: 'name', role, name: text, exact: false, within };
  const own = selector ?? { link: 'a', button: 'button', field: 'input', other: '[phx-click]' }[role ?? 'other'];
  const parts = within ? [within, own].map((part) => (part.includes(',') ? `*:is(${part})` : part)) : [own];
  return { by: 'css', css: parts.join(' '), text: text || undefined };
}
