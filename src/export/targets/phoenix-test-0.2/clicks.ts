import { isStandardCss, joinSelectors } from '../../../common/css';
import type { ClickStep } from '../../../flow/step';
import type { Locator } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { flokiCss } from '../../builders/in-process/floki';
import { phoenixTest } from '../phoenix-test/calls';

/** On a LiveView, `click_link` clicks any bound element. Its selector must suit both Floki and LiveViewTest. */
export function click(step: ClickStep, live: boolean | undefined): ex.Stage[] | undefined {
  const { type, target } = step;
  const tag = target.tag ?? (type === 'click_button' ? 'button' : 'a');
  const name = tag === 'button' || (!live && type === 'click_button') ? 'click_button' : 'click_link';
  const args = byLocator(step, tag) ?? bySelectorAlone(step);
  return args && [phoenixTest(name, args)];
}

export function isPortable(selector: string): boolean {
  return isStandardCss(selector) && flokiCss(selector) !== undefined;
}

function byLocator(step: ClickStep, tag: string): ex.Expr[] | undefined {
  const { locator, alternatives = [] } = step.target;
  for (const each of locator ? [locator, ...alternatives] : []) {
    const selector = selectorOf(each, tag);
    if (hasSafeText(step, each) && (!selector || isPortable(selector)))
      return [...(selector ? [ex.selector(selector)] : []), ex.string(each.text)];
  }
  return undefined;
}

function bySelectorAlone({ target, events }: ClickStep): ex.Expr[] | undefined {
  const css = events ? target.serverCss : target.css;
  return css && isPortable(css) ? [ex.selector(css), ex.string('')] : undefined;
}

/** This version has no `within`. */
function selectorOf({ inline, within, selector }: Locator, tag: string): string | undefined {
  const scoped = inline ?? (within ? joinSelectors(within, selector ?? tag) : selector);
  return scoped ?? (tag === 'a' || tag === 'button' ? undefined : tag);
}

/** This version joins an element's texts by other rules, so only a text that is all of one piece is safe. */
function hasSafeText({ target, events }: ClickStep, { text }: Locator): boolean {
  const isWritten = !events || target.locator?.kind === 'typed';
  return isWritten || target.byName !== undefined || /^\S*$/.test(text);
}
