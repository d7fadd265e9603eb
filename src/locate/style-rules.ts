/** Not the `\:hover` inside a class name such as Tailwind's `md:hover:block`. */
const HOVER = /(?<!\\):hover(?![\w-])/g;

export function replaceHover(css: string, selector: string): string {
  return css.replace(HOVER, () => selector);
}

export function sheetsOf(root: Document | ShadowRoot): CSSStyleSheet[] {
  return [...root.styleSheets, ...root.adoptedStyleSheets];
}

/** The browser hides the rules of a sheet from another origin. */
export function rulesIn(holder: { cssRules?: CSSRuleList }): CSSRule[] {
  try {
    return [...(holder.cssRules ?? [])];
  } catch {
    return [];
  }
}
