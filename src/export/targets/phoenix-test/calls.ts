import { nestFields } from '../../../flow/params';
import type { ClickStep, FieldStep, HasOptions, HasStep, PathStep, StepOf } from '../../../flow/step';
import type { Locator, Problem, Target } from '../../../flow/target';
import * as ex from '../../builders/elixir';
import { fixturePath } from '../../fixtures';
import { BEYOND_FLOKI, flokiCss } from '../../builders/in-process/floki';
import { withoutFieldOptions } from '../../builders/in-process/html-assertions';
import type { Settings } from '../../target';
import { hasVersion, isAtLeast, UNKNOWN_VERSION } from '../../versions';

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
  /** `fill_in` raises on such a field. Avoiding that is safe in every version. */
  readonlyRaises: '0.14.0',
};

/** What is known of later versions only from reports. An export relies on these only where the project has that version. */
const REPORTED = {
  clickedButtonOnly: '0.13.0',
  triggerKeepsValues: '0.14.0',
};
/** The last version for a LiveView before 1.0, and the one that exports are checked against. */
const FOR_OLD_LIVE_VIEW = '0.7.1';
const CHECKED = '0.11';

export type Feature = keyof typeof SINCE | keyof typeof REPORTED;

export interface Has {
  (feature: Feature): boolean;
  /** Whether the project is known to have this version, or a later one. */
  version(since: string): boolean;
  /** PhoenixTest parses with lexbor, and hands a LiveView's clicks to a LiveViewTest that parses with Floki. */
  twoParsers: boolean;
}

export function versionToInstall(settings: Settings): string {
  return hasVersion(settings, 'phoenix_live_view', '1.0.0') ? CHECKED : FOR_OLD_LIVE_VIEW;
}

/** A project without PhoenixTest gets the newest that its LiveView allows. */
export function featuresOf(settings: Settings): Has {
  const assumed = versionToInstall(settings) === FOR_OLD_LIVE_VIEW ? FOR_OLD_LIVE_VIEW : UNKNOWN_VERSION;
  const installed = settings.versions.phoenix_test ?? assumed;
  const version = (since: string): boolean => installed !== UNKNOWN_VERSION && isAtLeast(installed, since);
  const has = (feature: Feature): boolean =>
    feature in REPORTED
      ? version(REPORTED[feature as keyof typeof REPORTED])
      : isAtLeast(installed, SINCE[feature as keyof typeof SINCE]);
  const twoParsers = has('lazyHtml') && !hasVersion(settings, 'phoenix_live_view', '1.1.0');
  return Object.assign(has, { version, twoParsers });
}

export function tooOld(feature: keyof typeof SINCE): Problem {
  return { reason: `The plain call needs PhoenixTest ${SINCE[feature]}.`, fix: 'update phoenix_test' };
}

/** The target's locator, or the first of its alternatives that the project's version can follow. */
export function usableLocator(target: Target, isField: boolean, has: Has): Locator | undefined {
  const { locator, alternatives = [], later, views } = target;
  if (views && !has('withinLive')) return undefined;
  if (!locator) return later && has.version(later.since) ? later.locator : undefined;
  for (const each of [locator, ...alternatives]) {
    const scoped = isField ? forFieldCall(each, has) : forClick(each, has);
    const usable = scoped && (has('lazyHtml') ? scoped : forFloki(scoped));
    if (usable) return usable;
  }
  return undefined;
}

/** Before `within` reached a LiveView's clicks, the scope had to be a part of the selector. */
function forClick(locator: Locator, has: Has): Locator | undefined {
  if (locator.within === undefined || has('withinLive')) return locator;
  return locator.inline ? { ...locator, within: undefined, selector: locator.inline, inline: undefined } : undefined;
}

/** The first calls on fields took a whole label and nothing else. */
function forFieldCall(locator: Locator, has: Has): Locator | undefined {
  if (has('fieldSelectors')) return locator;
  return !locator.selector && locator.exact !== false ? { ...locator, inline: undefined } : undefined;
}

function forFloki(locator: Locator): Locator | undefined {
  const [within, selector, inline] = [locator.within, locator.selector, locator.inline].map(
    (css) => css && flokiCss(css),
  );
  const isLost = (locator.within && !within) || (locator.selector && !selector);
  return isLost ? undefined : { ...locator, within, selector, inline };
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
    case 'select':
      return [selectCall(step, locator, scope, has)];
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

function selectCall({ options }: StepOf<'select'>, locator: Locator, scope: ex.Expr[], has: Has): ex.Call {
  const isPart = has('exactOption') && options.some(({ part }) => part);
  const texts = options.map(({ text, part }) => string((isPart && part) || text));
  const exactness = {
    exact: locator.exact === false ? boolean(false) : undefined,
    exact_option: isPart ? boolean(false) : undefined,
  };
  const option = texts.length === 1 && texts[0] ? texts[0] : ex.list(texts);
  const label = string(locator.text);
  return has('selectOption')
    ? phoenixTest('select', [...scope, label], { option, ...exactness })
    : phoenixTest('select', [...scope, option], { from: label, ...exactness });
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
  // `count: 0` never passes.
  const refutes = (step.type === 'assert_has') === (step.count === 0);
  return (
    whyOptionsClash(step) ?? phoenixTest(refutes ? 'refute_has' : 'assert_has', [ex.selector(css)], hasOptions(step))
  );
}

function whyOptionsClash({ text, value, selected, checked, label, at }: HasOptions): Problem | undefined {
  const count = (...options: unknown[]): number => options.filter((option) => option !== undefined).length;
  if (count(text, value, selected, checked) > 1 || count(label, text) > 1)
    return {
      reason: 'PhoenixTest takes only one of text, value, selected and checked, and no label with text.',
      fix: 'split the assertion in two',
    };
  if (at !== undefined && label === undefined && count(value, checked) > 0)
    return { reason: 'PhoenixTest raises on at: with value: or checked:.', fix: 'put the position into the selector' };
  return undefined;
}

function hasOptions(step: Omit<HasStep, 'id'>): ex.Keywords {
  const { at, label, value, selected, checked, exact, count, timeout } = step;
  // `at:` raises without a text.
  const text = step.text ?? (at !== undefined && selected === undefined && label === undefined ? '' : undefined);
  const flags = { exact: exact || undefined, count: count || undefined, timeout: timeout || undefined };
  const options = Object.entries({ at, label, text, value, selected, checked, ...flags });
  return Object.fromEntries(
    options.map(([name, option]) => [name, option === undefined ? undefined : ex.json(option)]),
  );
}

export function pathCall({ type, path, query, timeout }: PathStep, has: Has): ex.Call | Problem {
  if (path.includes('*') && !has('pathWildcard')) return tooOld('pathWildcard');
  if (timeout && !has('pathTimeout')) return tooOld('pathTimeout');
  return phoenixTest(type, [string(path)], {
    query_params: query && ex.json(nestFields(query)),
    timeout: timeout ? number(timeout) : undefined,
  });
}
