import { nestFields } from '../../../flow/params';
import type { ClickStep, FieldStep, HasStep, PathStep } from '../../../flow/step';
import type { Locator, Problem, Target } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { fixturePath } from '../../fixtures';
import { BEYOND_FLOKI, flokiCss } from '../../builders/in-process/floki';
import { withoutFieldOptions } from '../../builders/in-process/html-assertions';
import type { Settings } from '../../target';
import { hasVersion } from '../../versions';

const { boolean, number, string } = ex;

export const phoenixTest = ex.importing('PhoenixTest');

/** The version of PhoenixTest that brought each thing that an export may use. */
const SINCE = {
  fieldSelectors: '0.4.0',
  upload: '0.4.0',
  exactOption: '0.4.1',
  timeout: '0.5.0',
  triggerAction: '0.5.0',
  pathWildcard: '0.5.2',
  selectOption: '0.6.0',
  value: '0.7.0',
  liveUpload: '0.7.0',
  lazyHtml: '0.8.0',
  withinLive: '0.9.0',
  reloadPage: '0.10.0',
  inputChange: '0.10.0',
  liveMethod: '0.10.0',
  selected: '0.11.0',
  pathTimeout: '0.11.0',
  checked: '0.11.1',
};

export type Feature = keyof typeof SINCE;
export type Has = (feature: Feature) => boolean;

export function featuresOf(settings: Settings): Has {
  return (feature) => hasVersion(settings, 'phoenix_test', SINCE[feature]);
}

export function tooOld(feature: Feature): Problem {
  return { reason: `The plain call needs PhoenixTest ${SINCE[feature]}.`, fix: 'update phoenix_test' };
}

/** The target's locator, or the first of its alternatives that the project's version can follow. */
export function usableLocator(
  { locator, alternatives = [], views }: Target,
  isField: boolean,
  has: Has,
): Locator | undefined {
  if (!locator || (views && !has('withinLive'))) return undefined;
  for (const each of [locator, ...alternatives]) {
    const needsInline = each.within !== undefined && !isField && !has('withinLive');
    const whole = needsInline ? { ...each, within: undefined, selector: each.inline, inline: undefined } : each;
    if (needsInline && !each.inline) continue;
    const [within, selector, inline] = [whole.within, whole.selector, whole.inline].map((css) =>
      css && !has('lazyHtml') ? (flokiCss(css) ?? null) : css,
    );
    if (within === null || selector === null) continue;
    if (!isField || has('fieldSelectors')) return { ...whole, within, selector, inline: inline ?? undefined };
    if (!selector && whole.exact !== false) return { ...whole, within, inline: undefined };
  }
  return undefined;
}

/** The call or calls for a step, with `selector` as its first argument if there is one. */
export function actionCalls(
  step: ClickStep | FieldStep,
  locator: Locator,
  selector: string | undefined,
  has: Has,
): ex.Call[] {
  const scope = selector ? [ex.selector(selector)] : [];
  const args = [...scope, string(locator.text)];
  const exact = locator.exact === false ? boolean(false) : undefined;
  switch (step.type) {
    case 'fill_in':
      return [phoenixTest('fill_in', args, { with: ex.json(step.value), exact })];
    case 'select': {
      const isPart = has('exactOption') && step.options.some(({ part }) => part);
      const texts = step.options.map(({ text, part }) => string((isPart && part) || text));
      const exactness = { exact, exact_option: isPart ? boolean(false) : undefined };
      const option = texts.length === 1 && texts[0] ? texts[0] : ex.list(texts);
      if (has('selectOption')) return [phoenixTest('select', args, { option, ...exactness })];
      return [phoenixTest('select', [...scope, option], { from: string(locator.text), ...exactness })];
    }
    case 'upload':
      return step.files.map((name) => phoenixTest('upload', [...args, string(fixturePath(name))], { exact }));
    case 'check':
    case 'uncheck':
    case 'choose':
      return [phoenixTest(step.type, args, { exact })];
    default:
      return [phoenixTest(locator.via ?? (step.type === 'click_button' ? 'click_button' : 'click_link'), args)];
  }
}

export function hasCall(given: Omit<HasStep, 'id'>, has: Has): ex.Call | Problem {
  const lacks = (['value', 'selected', 'checked'] as const).some(
    (option) => given[option] !== undefined && !has(option),
  );
  const step = lacks ? withoutFieldOptions({ ...given, id: '' }) : given;
  if ('reason' in step) return step;
  if (step.place || step.problem) return step.problem ?? { reason: "The element is not in the server's HTML." };
  if (step.timeout && !has('timeout')) return tooOld('timeout');
  const css = has('lazyHtml') ? step.selector : (flokiCss(step.selector) ?? step.css);
  if (css === undefined) return BEYOND_FLOKI;

  const { text, exact, at, value, label, selected, checked, timeout } = step;
  if (
    [text, value, selected, checked].filter((option) => option !== undefined).length > 1 ||
    (label !== undefined && text !== undefined)
  ) {
    return {
      reason: 'PhoenixTest takes only one of text, value, selected and checked, and no label with text.',
      fix: 'split the assertion in two',
    };
  }
  // `count: 0` never passes, and `at:` raises without a text.
  const isNone = step.count === 0;
  const needsText = at !== undefined && [text, selected, label].every((option) => option === undefined);
  if (needsText && (value !== undefined || checked !== undefined))
    return { reason: 'PhoenixTest raises on at: with value: or checked:.', fix: 'put the position into the selector' };
  const optional = <Value>(option: Value | undefined, write: (present: Value) => ex.Expr): ex.Expr | undefined =>
    option === undefined ? undefined : write(option);
  return phoenixTest((step.type === 'assert_has') === isNone ? 'refute_has' : 'assert_has', [ex.selector(css)], {
    at: optional(at, number),
    label: optional(label, string),
    text: optional(needsText ? '' : text, string),
    value: optional(value, string),
    selected: optional(selected, string),
    checked: optional(checked, boolean),
    exact: optional(exact || undefined, boolean),
    count: optional(isNone ? undefined : step.count, number),
    timeout: optional(timeout || undefined, number),
  });
}

export function pathCall({ type, path, query, timeout }: PathStep, has: Has): ex.Call | Problem {
  if (path.includes('*') && !has('pathWildcard')) return tooOld('pathWildcard');
  if (timeout && !has('pathTimeout')) return tooOld('pathTimeout');
  return phoenixTest(type, [string(path)], {
    query_params: query && ex.json(nestFields(query)),
    timeout: timeout ? number(timeout) : undefined,
  });
}
