import type { HasStep, PathStep } from '../../../flow/step';
import * as ex from '../../builders/elixir';
import { assert, assertAddress, assertEventually } from '../../builders/ex-unit/helpers';
import type { Outcome } from '../../builders/ex-unit/outcome';
import { liveViewTest } from '../../builders/in-process/event-calls';
import { BEYOND_FLOKI, flokiCss } from '../../builders/in-process/floki';
import { squeeze, textsCondition, withoutFieldOptions } from '../../builders/in-process/html-assertions';
import type { Line } from './bindings';
import type { Tab } from './tab';

const { call, raw, string } = ex;

function textsHelper(parse: string, find: string, text: string): ReturnType<typeof ex.helper> {
  const stages = [
    call(parse),
    call(find, [raw('selector')]),
    call('Enum.map', [ex.capture(squeeze([call(text, [raw('&1')])]))]),
  ];
  return ex.helper('texts', [ex.defp('texts', ['html', 'selector'], [ex.pipe(raw('html'), stages)])]);
}

const lazyTexts = textsHelper('LazyHTML.from_document', 'LazyHTML.query', 'LazyHTML.text');
const flokiTexts = textsHelper('Floki.parse_document!', 'Floki.find', 'Floki.text');

export function assertHas(tab: Tab, given: Omit<HasStep, 'id'>): Outcome<Line> {
  const step = withoutFieldOptions({ ...given, id: '' });
  if ('reason' in step) return step;
  const css = tab.around.floki ? (flokiCss(step.selector) ?? step.css) : step.selector;
  if (css === undefined) return BEYOND_FLOKI;
  const condition = conditionOf(tab, step, ex.selector(css));
  const refutes = step.type === 'refute_has';
  if (!step.timeout || !tab.live) return [assert(condition, refutes)];
  // The change may come from an async result, or from any later message.
  return [liveViewTest('render_async', [raw(tab.view), ex.number(step.timeout)]), assertEventually(condition, refutes)];
}

export function assertPath(tab: Tab, step: PathStep): Outcome<Line> {
  const { url } = tab;
  if (url === undefined) {
    return {
      reason: 'LiveViewTest does not give the address after a step that was not recorded.',
      fix: 'record that step',
    };
  }
  if (url === step.path && step.type === 'assert_path' && !step.query) {
    tab.around.report.note(step, 'The call that leads here asserts the path.');
    return [];
  }
  return assertAddress(typeof url === 'string' ? string(url) : url, step);
}

function conditionOf(tab: Tab, step: HasStep, selector: ex.Expr): ex.Expr {
  const { floki } = tab.around;
  const { text, domText = text, exact, count, at } = step;
  if (tab.live && step.selector === 'title') {
    const title = call('to_string', [liveViewTest('page_title', [raw(tab.view)])]);
    return textsCondition(ex.list([squeeze([title])]), step);
  }
  const hasPlainSpaces = !(floki ? /\s/ : /[^\S ]/).test(text ?? '');
  if (tab.live && hasPlainSpaces && !exact && count === undefined && !at) {
    return liveViewTest('has_element?', [raw(tab.view), selector, ...(domText ? [string(domText)] : [])]);
  }
  return textsCondition((floki ? flokiTexts : lazyTexts)([tab.html, selector]), step);
}
