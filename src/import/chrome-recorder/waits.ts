import { cssString } from '../../common/css';
import { describeSelectors } from './import-target';
import type { Converted, Of } from './state';

type Wait = Of<'waitForElement'>;

export function convertWait(step: Wait): Converted {
  const { attributes = {}, properties = {} } = step;
  const { css, hosts, text: words } = describeSelectors(step.selectors);
  const { textContent, innerText = textContent, value, checked, ...others } = properties;
  const [other] = Object.keys(others);
  const amount = amountOf(step);
  if (!css && !words) return 'it has no CSS or text selector.';
  if (other !== undefined) return `Plume cannot check the property ${JSON.stringify(other)}.`;
  if (typeof amount === 'string') return amount;
  const filters = Object.entries(attributes).map(([name, wanted]) => `[${name}=${cssString(wanted)}]`);
  const text = innerText === undefined ? { text: css ? undefined : words } : { text: innerText, exact: true };
  return [{ ...amount, selector: (css ?? '*') + filters.join(''), hosts, ...text, value, checked, unchecked: true }];
}

/** `visible: false` turns the whole wait into its opposite. */
function amountOf({ operator = '>=', count = 1, visible = true }: Wait): { type: string; count?: number } | string {
  const none = count === 0 && operator !== '>=';
  const type = visible === none ? 'refute_has' : 'assert_has';
  if (none || (operator === '>=' && count === 1)) return { type };
  return operator === '==' ? { type, count } : `Plume cannot check for ${operator} ${count} elements.`;
}
