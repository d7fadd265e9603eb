import { isStandardCss } from '../../../common/css';
import type { Step } from '../../../flow/step';
import type { Target } from '../../../flow/target';
import { plainCss, waysTo } from '../../builders/browser/ways';
import { xpathOf } from '../../builders/browser/xpath';

/** A player races a step's selectors, so a step gets only one: that which is known to pick the element alone. */
export function selectorsOf(step: Step, target: Target): string[][] | undefined {
  const hosts = target.hosts ?? [];
  const css = plainCss(step, target);
  if (css) return [[...hosts, css]];
  const [way] = waysTo(step, target);
  if (way?.by === 'name' && !way.css && !way.within)
    return [[...hosts, `xpath/${xpathOf(way).replaceAll('.//', '//')}`]];
  // Puppeteer's own pseudo-element finds the innermost element with the text, and the click bubbles up from there.
  const scope = way?.by === 'css' ? way.css : way?.role !== 'field' && way?.within;
  const words = way?.by === 'css' ? way.text : way?.name;
  if (!scope || !words || !isStandardCss(scope)) return undefined;
  return [[...hosts, `${scope}${way?.by === 'css' ? '' : ' '}::-p-text(${JSON.stringify(words)})`]];
}
