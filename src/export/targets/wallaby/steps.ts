import type { ActionStep, HasStep, PathStep, StepOf } from '../../../flow/step';
import { isAction } from '../../../flow/step-kinds';
import { assertedCss, assertedText, NOT_STANDARD_CSS } from '../../builders/browser/css';
import { busy, type Printing, visitCall } from '../../builders/browser/elixir';
import { byKind, type Move, type MovePrinters } from '../../builders/browser/plan';
import { hasScript, LEAVE_FIELD, pathScript } from '../../builders/browser/scripts';
import { commandOrScript, type Commands, executing, keysOf, NO_DRAG } from '../../builders/browser/webdriver';
import { xpathString } from '../../builders/browser/xpath';
import * as ex from '../../builders/elixir';
import { assert, assertEventually, matchesPath } from '../../builders/ex-unit/helpers';
import type { Outcome } from '../../builders/ex-unit/outcome';
import { fixturePath } from '../../fixtures';
import type { Report } from '../../target';
import { cssQuery, onElement } from './queries';

const { call, raw, string } = ex;
const MAX_WAIT_MS = 3000;
const session = raw('session');

const assertPath = ex.helper('assert_path', [
  ex.defp(
    'assert_path',
    ['session', 'pattern'],
    [assertEventually(matchesPath(call('current_url', [session]), raw('pattern'))), session],
  ),
]);

const assertScript = ex.helper('assert_script', [
  ex.comment("Waits for a condition that Wallaby's queries cannot express."),
  ex.defp(
    'assert_script',
    ['session', 'condition'],
    [
      ex.match('script', ex.interpolated(['return ', raw('condition')])),
      ex.match('run', ex.fn([], [call('session.driver.execute_script', [session, raw('script'), raw('[]')])])),
      assertEventually(raw('run.() == {:ok, true}')),
      session,
    ],
  ),
]);

export const focusTab = ex.helper('focus_tab', [
  ex.defp(
    'focus_tab',
    ['session', 'index'],
    [
      assertEventually(raw('length(window_handles(session)) > index')),
      call('focus_window', [session, call('Enum.at', [call('window_handles', [session]), raw('index')])]),
    ],
  ),
]);

const withDialog = ex.helper('with_dialog', [
  ex.comment("Wallaby's dialog functions return the message, which would end the pipeline."),
  ex.defp('with_dialog', ['session', 'answer'], [assert(call('is_binary', [raw('answer.(session)')])), session]),
]);

const MOVES: MovePrinters<Outcome<ex.Stage>, [Printing]> = {
  open: ({ tab }) => (tab.index > 0 ? [call('execute_script', [string('window.open()')])] : []),
  leave: () => [call('execute_script', [string(LEAVE_FIELD)])],
  settle: () => [call('assert_has', [cssQuery(busy, { count: raw('0'), visible: raw(':any') })])],
  arrive: ({ path }) => [assertPath([string(path)])],
  remember: () => [],
  step({ step, recalls }, printing) {
    if (step.type === 'visit') return visitCall(step, recalls, printing, (path) => call('visit', [path]));
    if (step.type === 'open_browser') return [call('take_screenshot', [], { log: raw('true') })];
    if (!isAction(step)) return 'selector' in step ? assertion(step) : pathAssertion(step);
    const { report } = printing.job;
    const stages = commandOrScript(ACTIONS, step, report);
    return Array.isArray(stages) && step.dialog ? [answering(step.dialog, stages)] : stages;
  },
};

export function stagesOf(move: Move, printing: Printing): Outcome<ex.Stage> {
  return byKind(MOVES, move, printing);
}

function pathAssertion(step: PathStep): ex.Stage[] {
  const isPlain = step.type === 'assert_path' && !step.query;
  return [isPlain ? assertPath([string(step.path)]) : assertScript([string(pathScript(step))])];
}

function assertion(step: HasStep): Outcome<ex.Stage> {
  const script = hasScript(step);
  if (!script) return NOT_STANDARD_CSS;
  if (!fitsQuery(step)) return [assertScript([string(script)])];
  const { at, count } = step;
  const [css, text] = [assertedCss(step), assertedText(step, 'shownText')];
  if (at && text) {
    // Given a query, `assert_text` returns the element, and the rest of the pipeline would search inside it.
    const query = cssQuery(css, { at: ex.number(at - 1), visible: raw(':any') });
    return [call('find', [query, ex.pipeFn('element', [call('assert_text', [string(text)])])])];
  }
  // Wallaby's refute_has does not wait for an element to go, and passes when two match.
  const wanted = step.type === 'refute_has' ? 0 : count;
  const amount = wanted === undefined ? { minimum: ex.number(at ?? 1) } : { count: ex.number(wanted) };
  return [
    call('assert_has', [cssQuery(css, text ? { text: string(text), ...amount } : { ...amount, visible: raw(':any') })]),
  ];
}

/** A query takes a selector and a part of the shown text, with one of a place, a count and a refutation, for 3 seconds. */
function fitsQuery(step: HasStep): boolean {
  const { type, at, count, exact, label, value, selected, checked, frames, hosts, timeout = 0 } = step;
  const hasOtherOption = [exact || undefined, label, value, selected, checked, frames, hosts].some(
    (each) => each !== undefined,
  );
  const isUnseen = step.selector === 'title' || (assertedText(step, 'shownText') === '' && step.text !== '');
  const amounts = [at !== undefined, count !== undefined, type === 'refute_has'].filter(Boolean);
  return !hasOtherOption && !isUnseen && amounts.length <= 1 && timeout <= MAX_WAIT_MS;
}

function answering({ kind, accepted, answer }: NonNullable<ActionStep['dialog']>, stages: ex.Stage[]): ex.Stage {
  const typed =
    kind === 'prompt' && accepted && answer !== undefined ? [ex.list([ex.keywordPair('with', ex.json(answer))])] : [];
  const name = `${accepted || kind === 'alert' ? 'accept' : 'dismiss'}_${kind}`;
  return withDialog([ex.fn(['session'], [call(name, [session, ...typed, ex.pipeFn('page', stages)])])]);
}

const ACTIONS: Commands<ex.Stage> = {
  reload: () => [call('then', [raw('&visit(&1, current_url(&1))')])],
  back: traverse,
  forward: traverse,
  click_link: click,
  click_button: click,
  click,
  choose: click,
  double_click: (step) => atPointer(step, call('double_click')),
  right_click: (step) => atPointer(step, call('click', [raw(':right')])),
  middle_click: (step) => atPointer(step, call('click', [raw(':middle')])),
  hover: (step) => atPointer(step),
  fill_in: (step) => onElement(step, step.target, (query) => call('fill_in', [query], { with: ex.json(step.value) })),
  select: (step) =>
    onElement(step, step.target, (query) =>
      call('find', [query, ex.pipeFn('select', [call('click', [optionQuery(step)])])]),
    ),
  check: (step) => onElement(step, step.target, (query) => call('set_value', [query, raw(':selected')])),
  uncheck: (step) => onElement(step, step.target, (query) => call('set_value', [query, raw(':unselected')])),
  upload: (step) => onElement(step, step.target, (query) => attach(query, step.files.map(fixturePath))),
  submit: press,
  press,
  drag: () => NO_DRAG,
};

function traverse(step: StepOf<'back'>, report: Report): Outcome<ex.Stage> {
  return executing(step, { reason: 'Wallaby has no such function', make: () => `history.${step.type}()` }, report);
}

function click(step: StepOf<'click' | 'choose'>): Outcome<ex.Stage> {
  return onElement(step, step.target, (query) => call('click', [query]));
}

/** Wallaby's other clicks act where the pointer is. */
function atPointer(step: StepOf<'hover' | 'double_click'>, ...then: ex.Stage[]): Outcome<ex.Stage> {
  const stages = onElement(step, step.target, (query) => call('hover', [query]));
  return Array.isArray(stages) ? [...stages, ...then] : stages;
}

function optionQuery({ options }: StepOf<'select'>): ex.Expr {
  const text = options[0]?.text ?? '';
  if (!text.includes('"')) return call('Query.option', [string(text)]);
  return call('Query.xpath', [string(`.//option[normalize-space()=${xpathString(text)}]`)]);
}

function attach(query: ex.Expr, paths: string[]): ex.Stage {
  if (paths.length === 1) return call('attach_file', [query], { path: ex.json(paths[0]) });
  return call('set_value', [query, call('Enum.map_join', [ex.json(paths), string('\n'), raw('&Path.expand/1')])]);
}

function press(step: StepOf<'press' | 'submit'>): Outcome<ex.Stage> {
  const keys = keysOf(step);
  if (!Array.isArray(keys)) return keys;
  const released = keys.length > 1 ? [raw(':null')] : [];
  const strokes = ex.list([
    ...keys.map(({ atom, character }) => (atom ? ex.atom(atom) : string(character))),
    ...released,
  ]);
  return step.target
    ? onElement(step, step.target, (query) => call('send_keys', [query, strokes]))
    : [call('send_keys', [strokes])];
}
