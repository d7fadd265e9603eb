import { isStandardCss } from '../../../common/css';
import { modifierFlags } from '../../../flow/modifiers';
import { toPairs } from '../../../flow/params';
import { pathRegex } from '../../../flow/paths';
import { formattedHtml } from '../../../flow/rich-text';
import type { HasStep, PathStep, Step, StepOf } from '../../../flow/step';
import { TEXT_OR_SELECT } from '../../../flow/step-kinds';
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

const CLICK = ['mousedown', 'mouseup', 'click'];
const SINGLE_CLICK: [button: number, types: string[]] = [0, CLICK];
const CLICK_EVENTS: Record<string, typeof SINGLE_CLICK> = {
  double_click: [0, [...CLICK, ...CLICK, 'dblclick']],
  middle_click: [1, ['mousedown', 'mouseup', 'auxclick']],
  right_click: [2, ['mousedown', 'contextmenu', 'mouseup']],
};

/** Single quotes, since the script often goes into a double-quoted string. */
export function quote(text: string): string {
  return jsString(text, "'");
}

export function isPicker(step: StepOf<'fill_in'>): boolean {
  return PICKERS.includes(step.field?.type ?? '');
}

/** Why no library's own call can set the field, whatever it can type. */
export function whyScripted(step: StepOf<'fill_in' | 'select'>): string | undefined {
  if (step.type === 'select')
    return isKnownByValue(step) ? 'The recording knows the option only by its value' : undefined;
  if (step.field?.type === TEXT_OR_SELECT) return 'The recording does not say whether the field is a select';
  return formattedHtml(step) && 'The text has formatting';
}

/** An option from a Chrome recording has its value in place of its text. */
function isKnownByValue({ options, events }: StepOf<'select'>): boolean {
  return !events && options.length > 0 && options.every(({ text, value }) => text === value);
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
  const html = formattedHtml(step);
  const property = step.field?.type === 'contenteditable' ? 'textContent' : 'value';
  const change = html ? `el.innerHTML = ${quote(html)}` : `el.${property} = ${value}`;
  return `{ const el = ${element}; el.focus(); ${change}; ${ANNOUNCE} }`;
}

export function selectScript(element: string, step: StepOf<'select'>): string {
  const wanted = `[${step.options.map(({ text }) => quote(text)).join(', ')}]`;
  const key = isKnownByValue(step) ? 'value' : 'text';
  return `{ const el = ${element}; for (const option of el.options) option.selected = ${wanted}.includes(option.${key}); ${ANNOUNCE} }`;
}

/** `value` is code. The clipboard is a plain object, since jsdom has no `DataTransfer`. */
export function pasteScript(element: string, value: string, step: StepOf<'paste'>): string {
  const html = formattedHtml(step);
  const data = `{'text/plain': ${value}${html ? `, 'text/html': ${quote(html)}` : ''}}`;
  const clipboard =
    "{types: Object.keys(data), files: [], items: [], getData: (type) => data[type === 'text' ? 'text/plain' : type] ?? ''}";
  const event = `Object.assign(new Event('paste', {bubbles: true, cancelable: true}), {clipboardData: ${clipboard}})`;
  return `{ const el = ${element}; const data = ${data}; el.focus(); el.dispatchEvent(${event}) }`;
}

/** The events of a click with any button and keys. The browser opens a link's new tab for these too. */
export function clickScript(element: string, step: StepOf<'click' | 'double_click'>): string {
  const opensTab = step.lands?.by === 'tab';
  const [button, types] = CLICK_EVENTS[opensTab ? 'click' : step.type] ?? SINGLE_CLICK;
  const flags = Object.entries(modifierFlags(opensTab ? ['Control', 'Meta'] : step.modifiers));
  const held = flags.flatMap(([name, isHeld]) => (isHeld ? `, ${name}: true` : [])).join('');
  const event = `new MouseEvent(type, {bubbles: true, cancelable: true, button: ${button}${held}})`;
  return `{ const el = ${element}; for (const type of [${types.map(quote).join(', ')}]) el.dispatchEvent(${event}) }`;
}

export function scrollScript(element: string | undefined, top: number): string {
  return `${element ?? 'window'}.scrollTo(0, ${top})`;
}

/** True while the assertion holds. Undefined when its selector is not standard CSS. */
export function hasScript(step: HasStep): string | undefined {
  const { at, count } = step;
  if (!isStandardCss(assertedCss(step))) return undefined;
  const tests = testsOf(step);
  const root = rootScript(step);
  const all = `Array.from(${root}.querySelectorAll(${quote(assertedCss(step))})${root.includes('?') ? ' ?? []' : ''})`;
  const narrowed =
    all + (at ? `.slice(${at - 1}, ${at})` : '') + (tests.length > 0 ? `.filter((el) => ${tests.join(' && ')})` : '');
  const refutes = step.type === 'refute_has';
  if (count === undefined) return `${narrowed}.length ${refutes ? '===' : '>'} 0`;
  return `${narrowed}.length ${refutes ? '!==' : '==='} ${count}`;
}

/** What the assertion's options ask of an element `el`. */
function testsOf({ text, exact, label, value, selected, checked }: HasStep): string[] {
  // PhoenixTest and browsers put spaces between elements by different rules, so spaces are left out of it.
  const holds = (node: string, wanted: string, whole = exact): string => {
    const [found, squeezed] = [`${node}.textContent.replace(/\\s/g, '')`, quote(wanted.replace(/\s/g, ''))];
    return whole ? `${found} === ${squeezed}` : `${found}.includes(${squeezed})`;
  };
  return [
    text !== undefined && holds('el', text),
    label !== undefined && `Array.from(el.labels ?? []).some((label) => ${holds('label', label)})`,
    value !== undefined && `el.value === ${quote(value)}`,
    selected !== undefined &&
      `Array.from(el.selectedOptions ?? []).some((option) => ${holds('option', selected, true)})`,
    checked !== undefined && `el.checked === ${checked}`,
  ].filter((test) => test !== false);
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
