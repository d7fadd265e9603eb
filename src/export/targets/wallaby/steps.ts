import type { ActionStep, HasStep, StepOf } from '../../../flow/step';
import { isAction } from '../../../flow/step-kinds';
import { assertedCss, assertedText, NOT_STANDARD_CSS } from '../../builders/browser/css';
import { busy, visitCall } from '../../builders/browser/elixir';
import type { Move } from '../../builders/browser/plan';
import { hasScript, LEAVE_FIELD, pathScript } from '../../builders/browser/scripts';
import { keysOf, NO_DRAG, scriptFor } from '../../builders/browser/webdriver';
import { xpathString } from '../../builders/browser/xpath';
import * as ex from '../../builders/elixir';
import { assert, assertEventually, matchesPath } from '../../builders/ex-unit/helpers';
import type { Outcome } from '../../builders/ex-unit/outcome';
import { fixturePath } from '../../fixtures';
import type { Job, Report } from '../../target';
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

export function stagesOf(move: Move, { flow, report }: Job): Outcome<ex.Stage> {
  const { step } = move;
  if (move.kind === 'open') return move.seat.tab > 0 ? [call('execute_script', [string('window.open()')])] : [];
  if (move.kind === 'leave') return [call('execute_script', [string(LEAVE_FIELD)])];
  if (move.kind === 'settle') return [call('assert_has', [cssQuery(busy, { count: raw('0'), visible: raw(':any') })])];
  if (move.kind === 'arrive') return [assertPath([string(move.path)])];
  if (move.kind === 'remember') return [];
  if (step.type === 'visit') return visitCall(step, move.recalls, flow, (path) => call('visit', [path]));
  if (step.type === 'open_browser') return [call('take_screenshot', [], { log: raw('true') })];
  if ('selector' in step) return assertion(step);
  if (!isAction(step)) {
    return [
      step.type === 'assert_path' && !step.query
        ? assertPath([string(step.path)])
        : assertScript([string(pathScript(step))]),
    ];
  }
  const stages = action(step, report);
  return Array.isArray(stages) && step.dialog ? [answering(step.dialog, stages)] : stages;
}

function assertion(step: HasStep): Outcome<ex.Stage> {
  const script = hasScript(step);
  if (!script) return NOT_STANDARD_CSS;
  const { at, count, exact, label, value, selected, checked, frames, hosts } = step;
  const text = assertedText(step, 'shownText');
  const refutes = step.type === 'refute_has';
  const beyondQueries = [label, value, selected, checked, frames, hosts].some((option) => option !== undefined);
  const isUnseen = step.selector === 'title' || (text === '' && step.text !== '');
  const isSlow = (step.timeout ?? 0) > MAX_WAIT_MS;
  if (
    beyondQueries ||
    isSlow ||
    isUnseen ||
    exact ||
    (at && (refutes || count !== undefined)) ||
    (refutes && count !== undefined)
  ) {
    return [assertScript([string(script)])];
  }
  const css = assertedCss(step);
  if (at && text) {
    // Given a query, `assert_text` returns the element, and the rest of the pipeline would search inside it.
    const query = cssQuery(css, { at: ex.number(at - 1), visible: raw(':any') });
    return [call('find', [query, ex.pipeFn('element', [call('assert_text', [string(text)])])])];
  }
  // Wallaby's refute_has does not wait for an element to go, and passes when two match.
  const wanted = refutes ? 0 : count;
  const amount = wanted === undefined ? { minimum: ex.number(at ?? 1) } : { count: ex.number(wanted) };
  return [
    call('assert_has', [cssQuery(css, text ? { text: string(text), ...amount } : { ...amount, visible: raw(':any') })]),
  ];
}

function answering({ kind, accepted, answer }: NonNullable<ActionStep['dialog']>, stages: ex.Stage[]): ex.Stage {
  const typed =
    kind === 'prompt' && accepted && answer !== undefined ? [ex.list([ex.keywordPair('with', ex.json(answer))])] : [];
  const name = `${accepted || kind === 'alert' ? 'accept' : 'dismiss'}_${kind}`;
  return withDialog([ex.fn(['session'], [call(name, [session, ...typed, ex.pipeFn('page', stages)])])]);
}

function action(step: ActionStep, report: Report): Outcome<ex.Stage> {
  const script = scriptFor(step, report);
  if (script) return Array.isArray(script) ? [call('execute_script', script)] : script;
  switch (step.type) {
    case 'reload':
      return [call('then', [raw('&visit(&1, current_url(&1))')])];
    case 'back':
    case 'forward':
      report.workaround(step, { reason: 'Wallaby has no such function, so a script does it.' });
      return [call('execute_script', [string(`history.${step.type}()`)])];
    case 'fill_in':
      return onElement(step, step.target, (query) => call('fill_in', [query], { with: ex.json(step.value) }));
    case 'select':
      return onElement(step, step.target, (query) =>
        call('find', [query, ex.pipeFn('select', [call('click', [optionQuery(step)])])]),
      );
    case 'check':
    case 'uncheck':
      return onElement(step, step.target, (query) =>
        call('set_value', [query, raw(step.type === 'check' ? ':selected' : ':unselected')]),
      );
    case 'upload':
      return onElement(step, step.target, (query) => attach(query, step.files.map(fixturePath)));
    case 'submit':
    case 'press':
      return press(step);
    case 'drag':
      return NO_DRAG;
    case 'hover':
      return onElement(step, step.target, (query) => call('hover', [query]));
    default:
      return 'target' in step && step.target ? onElement(step, step.target, (query) => call('click', [query])) : [];
  }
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
