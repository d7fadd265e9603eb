import { rulesIn, sheetsOf } from '../locate/style-rules';

const cache = new WeakMap<CSSStyleSheet, { count: number; selectors: string[] }>();

/** The selectors of the page's rules that show an element by `display` or `visibility`. */
export function revealingSelectors(root: Document | ShadowRoot): string[] {
  return sheetsOf(root).flatMap((sheet) => {
    const rules = rulesIn(sheet);
    const known = cache.get(sheet);
    if (known?.count === rules.length) return known.selectors;
    const selectors = rules.flatMap((rule) => selectorsIn(rule));
    cache.set(sheet, { count: rules.length, selectors });
    return selectors;
  });
}

export function matchesSafely(element: Element, selector: string): boolean {
  try {
    return element.matches(selector);
  } catch {
    return false;
  }
}

function selectorsIn(rule: CSSRule, outer?: string): string[] {
  const { selectorText, style, styleSheet } = rule as Partial<CSSStyleRule & CSSImportRule>;
  const own = outer && selectorText ? selectorText.replace(/(?<!\\)&/g, () => `:is(${outer})`) : selectorText;
  const selector = own ?? outer;
  const reveals = style && ((style.display && style.display !== 'none') || style.visibility === 'visible');
  const inner = rulesIn(styleSheet ?? (rule as CSSGroupingRule)).flatMap((child) => selectorsIn(child, selector));
  return reveals && selector ? [selector, ...inner] : inner;
}
