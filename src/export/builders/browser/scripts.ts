import { isStandardCss } from '../../../common/css';
import { toPairs } from '../../../flow/params';
import { pathRegex } from '../../../flow/paths';
import type { HasStep, PathStep, Step, StepOf } from '../../../flow/step';
import type { Target } from '../../../flow/target';
import { jsRegex, jsString } from '../javascript';
import { assertedCss } from './css';
import { BUSY } from './plan';
import { isStandardWay, plainCss, waysTo } from './ways';
import { xpathOf } from './xpath';

// JavaScript expressions that run in the page, for what a library has no call for.

export const IS_SETTLED = `!document.querySelector(${quote(BUSY)})`;
export const LEAVE_FIELD = 'document.activeElement.blur()';
export const RECONNECT = 'new Promise((done) => liveSocket.disconnect(done)).then(() => liveSocket.connect())';

/** Kinds of input whose keys depend on the browser's locale, or that take no keys. */
const PICKERS = ['date', 'datetime-local', 'month', 'week', 'time', 'color', 'range'];
const ANNOUNCE = "for (const type of ['input', 'change']) el.dispatchEvent(new Event(type, {bubbles: true}))";

/** Single quotes, since the script often goes into a double-quoted string. */
export function quote(text: string): string {
  return jsString(text, "'");
}

export function isPicker(step: StepOf<'fill_in'>): boolean {
  return PICKERS.includes(step.field?.type ?? '');
}

/** Undefined when no way to the element works without a library's help. */
export function elementScript(step: Step, target: Target): string | undefined {
  const root = rootScript(target);
  const css = plainCss(step, target);
  if (css) return `${root}.querySelector(${quote(css)})`;
  const way = waysTo(step, target).find(isStandardWay);
  if (!way) return undefined;
  if (way.by === 'css') {
    const holder = `Array.from(${root}.querySelectorAll(${quote(way.css)})).find((el) => el.textContent.includes(${quote(way.text ?? '')}))`;
    return way.inner ? `${holder}.querySelector(${quote(way.inner)})` : holder;
  }
  const scope = way.within ? `${root}.querySelector(${quote(way.within)})` : root.replace(/\?$/, '');
  if (way.css) return `${scope}.querySelector(${quote(way.css)})`;
  return `document.evaluate(${quote(xpathOf(way))}, ${scope}).iterateNext()`;
}

/** `value` is code, so that a secret can be passed in. */
export function fillScript(element: string, value: string, step: StepOf<'fill_in'>): string {
  const property = step.field?.type === 'contenteditable' ? 'textContent' : 'value';
  return `{ const el = ${element}; el.focus(); el.${property} = ${value}; ${ANNOUNCE} }`;
}

export function selectScript(element: string, { options }: StepOf<'select'>): string {
  const wanted = `[${options.map(({ text }) => quote(text)).join(', ')}]`;
  return `{ const el = ${element}; for (const option of el.options) option.selected = ${wanted}.includes(option.text); ${ANNOUNCE} }`;
}

export function scrollScript(element: string | undefined, top: number): string {
  return `${element ?? 'window'}.scrollTo(0, ${top})`;
}

/** True while the assertion holds. Undefined when its selector is not standard CSS. */
export function hasScript(step: HasStep): string | undefined {
  const { at, count, text, exact, label, value, selected, checked } = step;
  if (!isStandardCss(assertedCss(step))) return undefined;
  // PhoenixTest and browsers put spaces between elements by different rules, so spaces are left out of it.
  const holds = (node: string, wanted: string, whole = exact): string => {
    const [found, squeezed] = [`${node}.textContent.replace(/\\s/g, '')`, quote(wanted.replace(/\s/g, ''))];
    return whole ? `${found} === ${squeezed}` : `${found}.includes(${squeezed})`;
  };
  const tests = [
    text !== undefined && holds('el', text),
    label !== undefined && `Array.from(el.labels ?? []).some((label) => ${holds('label', label)})`,
    value !== undefined && `el.value === ${quote(value)}`,
    selected !== undefined &&
      `Array.from(el.selectedOptions ?? []).some((option) => ${holds('option', selected, true)})`,
    checked !== undefined && `el.checked === ${checked}`,
  ].filter(Boolean);
  const root = rootScript(step);
  const all = `Array.from(${root}.querySelectorAll(${quote(assertedCss(step))})${root.includes('?') ? ' ?? []' : ''})`;
  const narrowed =
    all + (at ? `.slice(${at - 1}, ${at})` : '') + (tests.length > 0 ? `.filter((el) => ${tests.join(' && ')})` : '');
  const refutes = step.type === 'refute_has';
  if (count === undefined) return `${narrowed}.length ${refutes ? '===' : '>'} 0`;
  return `${narrowed}.length ${refutes ? '!==' : '==='} ${count}`;
}

export function pathScript({ type, path, query }: Pick<PathStep, 'type' | 'path' | 'query'>): string {
  const tests = [
    path.includes('*') ? `${jsRegex(pathRegex(path))}.test(location.pathname)` : `location.pathname === ${quote(path)}`,
  ];
  if (query) {
    const sorted = "Array.from(new URLSearchParams(location.search), (pair) => pair.join('=')).sort().join('&')";
    tests.push(
      `${sorted} === ${quote(
        toPairs(query)
          .map((pair) => pair.join('='))
          .sort()
          .join('&'),
      )}`,
    );
  }
  return type === 'refute_path' ? `!(${tests.join(' && ')})` : tests.join(' && ');
}

/** It ends in `?` when it may be missing, so that the next access is optional. */
function rootScript({ frames = [], hosts = [] }: Pick<Target, 'frames' | 'hosts'>): string {
  const into = (property: string) => (css: string) => `.querySelector(${quote(css)})?.${property}?`;
  return ['document', ...frames.map(into('contentDocument')), ...hosts.map(into('shadowRoot'))].join('');
}
