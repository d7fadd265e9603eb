import type { ActionStep, HasStep, Step, StepOf } from '../../../flow/step';
import { isAction } from '../../../flow/step-kinds';
import type { Target } from '../../../flow/target';
import { assertedCss, NOT_STANDARD_CSS } from '../../builders/browser/css';
import { busy, type Printing, slotName, visitCall } from '../../builders/browser/elixir';
import { byKind, type Move, type MovePrinters } from '../../builders/browser/plan';
import { clickScript, hasScript, LEAVE_FIELD, pathScript } from '../../builders/browser/scripts';
import { isStandardWay, NO_WAY, type Way, waysTo } from '../../builders/browser/ways';
import {
  commandOrScript,
  type Commands,
  executing,
  keysOf,
  NO_DRAG,
  NO_SHADOW,
} from '../../builders/browser/webdriver';
import { xpathOf, xpathString } from '../../builders/browser/xpath';
import * as ex from '../../builders/elixir';
import { assertEventually, matchesPath } from '../../builders/ex-unit/helpers';
import type { Outcome } from '../../builders/ex-unit/outcome';
import { fixturePath } from '../../fixtures';
import type { Report } from '../../target';

const { call, raw, string } = ex;
/** Reads in one step, since an element may be replaced between Hound's finding it and asking for its text. */
const FIND_BY_TEXT = `const squeeze = (text) => text.replace(/\\s/g, ''); return Array.from(document.querySelectorAll(arguments[0])).findIndex((el) => squeeze(el.textContent).includes(squeeze(arguments[1])))`;

const indexByText = ex.helper('index_by_text', [
  ex.comment('The place of the first match that holds the text, or -1.'),
  ex.defp(
    'index_by_text',
    ['css', 'text'],
    [call('execute_script', [ex.attribute('index_by_text', string(FIND_BY_TEXT)), raw('[css, text]')])],
  ),
]);
const hasText = ex.helper('has_text?', [
  ex.defp('has_text?', ['css', 'text'], [ex.operator(indexByText([raw('css'), raw('text')]), '!=', raw('-1'))]),
]);
const findByText = ex.helper('find_by_text', [
  ex.defp(
    'find_by_text',
    ['css', 'text'],
    [
      assertEventually(hasText([raw('css'), raw('text')])),
      call('Enum.at', [call('find_all_elements', [raw(':css'), raw('css')]), indexByText([raw('css'), raw('text')])]),
    ],
  ),
]);
const awaitLiveView = ex.helper('await_live_view', [
  ex.comment('Waits until every LiveView has joined and has answered every event.'),
  ex.defp(
    'await_live_view',
    [],
    [assertEventually(ex.operator(call('find_all_elements', [raw(':css'), busy]), '==', raw('[]')))],
  ),
]);

const MOVES: MovePrinters<Outcome<ex.Statement>, [Printing]> = {
  open: () => [],
  leave: () => [call('execute_script', [string(LEAVE_FIELD)])],
  settle: () => [awaitLiveView()],
  arrive: ({ path }) => assertPath(path),
  remember: ({ slot }) => [ex.match(slotName(slot), call('current_url'))],
  step({ step, recalls }, printing) {
    if (step.type === 'visit') return visitCall(step, recalls, printing, (path) => call('navigate_to', [path]));
    if (step.type === 'open_browser') return [call('take_screenshot')];
    if ('selector' in step) return assertion(step);
    if (!isAction(step))
      return step.type === 'assert_path' && !step.query ? assertPath(step.path) : assertScript(pathScript(step));
    const { report } = printing.job;
    const statements = commandOrScript(ACTIONS, step, report);
    return Array.isArray(statements) ? [...statements, ...answer(step)] : statements;
  },
};

export function statementsOf(move: Move, printing: Printing): Outcome<ex.Statement> {
  return byKind(MOVES, move, printing);
}

function assertPath(path: string): ex.Expr[] {
  return [assertEventually(matchesPath(call('current_url'), string(path)))];
}

function assertion(step: HasStep): Outcome<ex.Statement> {
  const script = hasScript(step);
  if (!script) return NOT_STANDARD_CSS;
  const { at, count, exact, label, value, selected, checked, frames, hosts, text } = step;
  const isPlain = [at, count, exact || undefined, label, value, selected, checked, frames, hosts].every(
    (option) => option === undefined,
  );
  if (!isPlain) return assertScript(script);
  const css = ex.selector(assertedCss(step));
  const found = text ? hasText([css, string(text)]) : call('element?', [raw(':css'), css]);
  return [assertEventually(found, step.type === 'refute_has')];
}

function assertScript(condition: string): ex.Statement[] {
  return [assertEventually(ex.operator(call('execute_script', [string(`return ${condition}`)]), '==', raw('true')))];
}

function answer({ dialog }: ActionStep): ex.Statement[] {
  if (!dialog) return [];
  const typed =
    dialog.accepted && dialog.answer !== undefined ? [call('input_into_prompt', [ex.json(dialog.answer)])] : [];
  return [...typed, call(dialog.accepted ? 'accept_dialog' : 'dismiss_dialog')];
}

const ACTIONS: Commands<ex.Statement> = {
  back: () => [call('navigate_back')],
  forward: () => [call('navigate_forward')],
  reload: () => [call('refresh_page')],
  click_link: click,
  click_button: click,
  click,
  check: click,
  uncheck: click,
  choose: click,
  double_click: otherClick,
  right_click: otherClick,
  middle_click: otherClick,
  hover: (step) => on(step, 'move_to', raw('1'), raw('1')),
  fill_in: (step) => on(step, 'fill_field', ex.json(step.value)),
  select(step) {
    const option = ex.selector(`.//option[normalize-space()=${xpathString(step.options[0]?.text ?? '')}]`);
    return onElement(step, step.target, (element) => call('click', [within(element, ':xpath', option)]));
  },
  upload(step) {
    const paths = step.files.map(fixturePath);
    const several = call('Enum.map_join', [ex.json(paths), string('\n'), raw('&Path.expand/1')]);
    return on(step, 'input_into_field', paths.length === 1 ? call('Path.expand', [ex.json(paths[0])]) : several);
  },
  submit: press,
  press,
  drag: () => NO_DRAG,
};

function on(step: ActionStep & { target: Target }, name: string, ...args: ex.Expr[]): Outcome<ex.Statement> {
  return onElement(step, step.target, (element) => call(name, [element, ...args]));
}

function click(step: StepOf<'click' | 'check'>): Outcome<ex.Statement> {
  return on(step, 'click');
}

function otherClick(step: StepOf<'double_click'>, report: Report): Outcome<ex.Statement> {
  return executing(step, { reason: 'Hound has no such click', make: (element) => clickScript(element, step) }, report);
}

/** Hound sends a key to whatever has the focus, and typing nothing into an element gives it the focus. */
function press(step: StepOf<'press' | 'submit'>): Outcome<ex.Statement> {
  const keys = keysOf(step);
  if (!Array.isArray(keys)) return keys;
  const [first] = keys;
  const stroke =
    keys.length === 1 && first?.atom
      ? call('send_keys', [ex.atom(first.atom)])
      : call('send_text', [string(keys.map((key) => key.character).join(''))]);
  if (!step.target) return [stroke];
  return onElement(step, step.target, (element) => call('input_into_field', [element, string('')]), stroke);
}

function onElement(
  step: Step,
  target: Target,
  act: (element: ex.Expr) => ex.Expr,
  ...then: ex.Expr[]
): Outcome<ex.Statement> {
  if (target.hosts?.length) return NO_SHADOW;
  const ways = waysTo(step, target).filter(isStandardWay);
  const way = ways.find((each) => each.by === 'css') ?? ways[0];
  if (!way) return NO_WAY;
  const frames = (target.frames ?? []).flatMap((css) => [
    ex.match('frame', call('find_element', [raw(':css'), ex.selector(css)])),
    call('focus_frame', [ex.map([[string('ELEMENT'), raw('frame.uuid')]])]),
  ]);
  return [...frames, act(elementOf(way)), ...then, ...(frames.length > 0 ? [call('focus_frame', [raw('nil')])] : [])];
}

function elementOf(way: Way): ex.Expr {
  const byCss = (css: string): ex.Expr => ex.tuple([raw(':css'), ex.selector(css)]);
  if (way.by === 'css') {
    const found = way.text ? findByText([ex.selector(way.css), string(way.text)]) : byCss(way.css);
    return way.inner ? within(found, ':css', ex.selector(way.inner)) : found;
  }
  const [strategy, selector] = way.css ? [':css', way.css] : [':xpath', xpathOf(way)];
  return way.within
    ? within(byCss(way.within), strategy, ex.selector(selector))
    : ex.tuple([raw(strategy), ex.selector(selector)]);
}

function within(parent: ex.Expr, strategy: string, selector: ex.Expr): ex.Expr {
  const element = parent.kind === 'items' ? call('find_element', parent.items) : parent;
  return call('find_within_element', [element, raw(strategy), selector]);
}
