import { ancestorsOf } from '../../locate/dom';
import { replaceHover, sheetsOf } from '../../locate/style-rules';
import { rulesOf } from '../snapshot/styles';
import { windowOf } from './events';

/**
 * No synthetic event sets `:hover`, so this adds a copy of the page's hover rules that names the element and its
 * ancestors instead. It changes no node. Gives a function that takes the copy away.
 */
export function forceHover(element: Element): () => void {
  const root = element.getRootNode() as Document | ShadowRoot;
  let path = '';
  const paths = [element, ...ancestorsOf(element)].reverse().map((link) => {
    const place = `:nth-child(${[...(link.parentNode?.children ?? [])].indexOf(link) + 1})`;
    return (path = path ? `${path} > ${place}` : `${place}:not(* *)`);
  });
  // The `:nth-child` matches anything, and weighs as much as `:hover` did.
  const named = `:where(${paths.join(', ')}):nth-child(n)`;
  const rules = sheetsOf(root)
    .flatMap(rulesOf)
    .filter((rule) => rule.includes(':hover'))
    .map((rule) => replaceHover(rule.replace(/\(hover: hover\)/g, '(width)'), named));
  const sheet = new (windowOf(element).CSSStyleSheet)();
  sheet.replaceSync(rules.join('\n'));
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  return () => (root.adoptedStyleSheets = root.adoptedStyleSheets.filter((other) => other !== sheet));
}
