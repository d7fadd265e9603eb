import { keyNames } from '../../../flow/keys';
import { nestFields } from '../../../flow/params';
import type { ActionStep, AssertionStep, FieldStep, Step, StepOf } from '../../../flow/step';
import { byType, type ByType, isAction, targetOf } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import { playwrightCss, playwrightModifiers } from '../../builders/browser/css';
import { busy, type Printing, scriptWith, visitCall } from '../../builders/browser/elixir';
import { byKind, type Move, type MovePrinters } from '../../builders/browser/plan';
import {
  elementScript,
  fillScript,
  LEAVE_FIELD,
  pasteScript,
  RECONNECT,
  scrollScript,
  selectScript,
  whyScripted,
} from '../../builders/browser/scripts';
import { NO_WAY, plainCss } from '../../builders/browser/ways';
import * as ex from '../../builders/elixir';
import type { Outcome } from '../../builders/ex-unit/outcome';
import { fixturePath } from '../../fixtures';
import type { Job, Settings } from '../../target';
import { hasVersion } from '../../versions';
import { assertionOf, namedWay, selectorOf } from './selectors';

export const LIBRARY = 'phoenix_test_playwright';

const { call, raw, string } = ex;
const DEFAULT_TIMEOUT_MS = 2000;
const FRAME_CALLS = {
  fill_in: 'fill',
  select: 'select_option',
  check: 'check',
  uncheck: 'uncheck',
  choose: 'check',
  upload: 'set_input_files',
};
const NO_LABEL: Problem = {
  reason: 'No label picks the field, so Playwright is called directly.',
  fix: 'add a <label> for it',
};
const HIDDEN_INPUT: Problem = {
  reason: "The library's upload misses a hidden file input, so Playwright is called directly.",
};

const MOVES: MovePrinters<Outcome<ex.Stage>, [Printing]> = {
  open: () => [],
  remember: () => [],
  leave: (_move, { settings }) => since('0.12', settings, call('evaluate', [string(LEAVE_FIELD)])),
  settle: () => [call('refute_has', [busy])],
  arrive: ({ path }) => [call('assert_path', [string(path)])],
  step({ step, recalls }, printing) {
    if (step.type === 'visit') return visitCall(step, recalls, printing, (path) => call('visit', [path]));
    if (step.type === 'open_browser') return [call('open_browser')];
    if (!isAction(step)) return assertion(step, printing.settings);
    const stages = byType(ACTIONS, step, printing);
    return Array.isArray(stages) && stages.length > 0 ? withDialog(step, stages) : stages;
  },
};

export function stagesOf(move: Move, printing: Printing): Outcome<ex.Stage> {
  if (move.tab.index === 0) return byKind(MOVES, move, printing);
  return move.kind === 'step' ? { reason: 'A PhoenixTest.Playwright session has one tab.' } : [];
}

function isLeftAlready(step: StepOf<'blur'>, { flow: { steps } }: Job): boolean {
  const before = steps[steps.indexOf(step) - 1];
  return before?.type === 'fill_in' && before.target.css === step.target.css && fillByLabel(before) !== undefined;
}

function assertion(step: AssertionStep, settings: Settings): Outcome<ex.Stage> {
  const timeout = (step.timeout ?? 0) > DEFAULT_TIMEOUT_MS ? ex.number(step.timeout ?? 0) : undefined;
  if (!('selector' in step)) {
    return [call(step.type, [string(step.path)], { query_params: step.query && ex.json(nestFields(step.query)) })];
  }
  const { selector, options } = assertionOf(step, { readsState: hasVersion(settings, LIBRARY, '0.15.0') });
  return [call(step.type, [ex.selector(selector)], { ...options, timeout })];
}

/** The library accepts a dialog by itself. */
function withDialog({ dialog }: ActionStep, stages: ex.Stage[]): ex.Stage[] {
  if (!dialog || (dialog.accepted && dialog.answer === undefined)) return stages;
  const answer = dialog.accepted ? ex.tuple([raw(':accept'), ex.json(dialog.answer)]) : raw(':dismiss');
  return [call('with_dialog', [ex.fn(['_dialog'], [answer]), ex.pipeFn('conn', stages)])];
}

const ACTIONS: ByType<Exclude<ActionStep, StepOf<'visit'>>, Outcome<ex.Stage>, [Printing]> = {
  back: (step, printing) => evaluate(step, printing, () => ['history.back()']),
  forward: (step, printing) => evaluate(step, printing, () => ['history.forward()']),
  reload: (_step, { settings }) => since('0.13', settings, call('reload_page')),
  reconnect: (step, printing) => evaluate(step, printing, () => [RECONNECT]),
  click_link: click,
  click_button: click,
  click,
  double_click: (step, printing) => clickWith(step, printing, { click_count: ex.number(2) }),
  right_click: (step, printing) => clickWith(step, printing, { button: string('right') }),
  middle_click: (step, printing) => clickWith(step, printing, { button: string('middle') }),
  fill_in: (step, printing) =>
    whyScripted(step)
      ? evaluate(step, printing, (element) => scriptWith(step.value, (value) => fillScript(element, value, step)))
      : setField(step, printing),
  select: (step, printing) =>
    whyScripted(step) ? evaluate(step, printing, (element) => [selectScript(element, step)]) : setField(step, printing),
  check: setField,
  uncheck: setField,
  choose: setField,
  upload: setField,
  submit: (step) => (step.target ? press(step) : [call('submit')]),
  press,
  paste: (step, printing) =>
    evaluate(step, printing, (element) => scriptWith(step.value, (value) => pasteScript(element, value, step))),
  focus: directly,
  hover: directly,
  blur(step, printing) {
    if (!isLeftAlready(step, printing.job)) return directly(step, printing);
    printing.job.report.note(step, 'The library leaves each field that it fills in.');
    return [];
  },
  scroll: (step, printing) => evaluate(step, printing, (element) => [scrollScript(step.target && element, step.top)]),
  drag(step) {
    const to = selectorOf(step, step.to);
    return to ? on(step, step.target, (selector) => call('drag', [selector], { to: ex.selector(to) })) : NO_WAY;
  },
};

function on(step: Step, target: Target, make: (selector: ex.Expr) => ex.Stage): Outcome<ex.Stage> {
  const selector = selectorOf(step, target);
  return selector ? [make(ex.selector(selector))] : NO_WAY;
}

function evaluate(
  step: ActionStep,
  { job, settings }: Printing,
  make: (element: string) => (string | ex.Expr)[],
): Outcome<ex.Stage> {
  const target = targetOf(step);
  const element = target ? elementScript(step, target) : 'document.body';
  if (!element) return NO_WAY;
  job.report.workaround(step, { reason: 'The library has no such call, so a script does it.' });
  return since('0.12', settings, call('evaluate', [ex.interpolated(make(element))]));
}

function directly(step: StepOf<'focus'>, { job }: Printing): Outcome<ex.Stage> {
  job.report.workaround(step, { reason: `The library has no ${step.type} call, so Playwright is called directly.` });
  return on(step, step.target, (selector) => onFrame(step.type, { selector }));
}

function press(step: StepOf<'press' | 'submit'>): Outcome<ex.Stage> {
  const pressIn = (selector: ex.Expr): ex.Stage => call('press', [selector, string(keyNames(step).join('+'))]);
  return step.target ? on(step, step.target, pressIn) : [pressIn(string('body'))];
}

function click(step: StepOf<'click'>, printing: Printing): Outcome<ex.Stage> {
  if (step.modifiers) return clickWith(step, printing, {});
  const way = namedWay(step, step.target);
  if (!way || way.role === 'field') return on(step, step.target, (selector) => call('click', [selector]));
  const args = way.exact ? [raw('nil'), string(way.name)] : [string(way.name)];
  return inside(way.within, call(`click_${way.role}`, args, { exact: way.exact ? ex.boolean(true) : undefined }));
}

function clickWith(step: StepOf<'click' | 'double_click'>, { job }: Printing, options: ex.Keywords): Outcome<ex.Stage> {
  job.report.workaround(step, { reason: 'The library has only a plain click, so Playwright is called directly.' });
  const held = playwrightModifiers(step);
  return on(step, step.target, (selector) =>
    onFrame('click', { selector, ...options, modifiers: held && ex.json(held) }),
  );
}

function setField(step: FieldStep, { job }: Printing): Outcome<ex.Stage> {
  const mayBeHidden = step.type === 'upload' && step.target.css !== undefined;
  const labelled = !mayBeHidden && fillByLabel(step);
  if (labelled) return labelled;
  job.report.workaround(step, mayBeHidden ? HIDDEN_INPUT : NO_LABEL);
  return on(step, step.target, (selector) => onFrame(FRAME_CALLS[step.type], { selector, ...frameOptions(step) }));
}

function fillByLabel(step: FieldStep): ex.Stage[] | undefined {
  const way = namedWay(step, step.target) ?? narrowedWay(step, step.target);
  if (!way) return undefined;
  const args = [...(way.css ? [ex.selector(way.css)] : []), string(way.name)];
  // The text of a label around a select or textarea goes on with that of the field.
  const isWhole = step.target.byName
    ? way.exact || (!way.css && step.target.tag === 'input')
    : way.exact && step.type !== 'select';
  const files = step.type === 'upload' ? [oneOrMany(step.files.map(fixturePath))] : [];
  return inside(
    way.within,
    call(step.type, [...args, ...files], {
      with: step.type === 'fill_in' ? ex.json(step.value) : undefined,
      option: step.type === 'select' ? oneOrMany(step.options.map(({ text }) => text)) : undefined,
      exact: isWhole ? undefined : ex.boolean(false),
    }),
  );
}

/** A field whose label others share, or that Playwright spells in another way after its first words. */
function narrowedWay(step: Step, target: Target): ReturnType<typeof namedWay> {
  const css = plainCss(step, target);
  const name = /^[\p{L}\p{N} ]+/u.exec(target.name)?.[0].trim();
  const isLabel = name && target.locator?.text.includes(name) && !target.frames && !target.hosts;
  return css && isLabel ? { by: 'name', role: 'field', name, exact: false, css } : undefined;
}

function frameOptions(step: FieldStep): ex.Keywords {
  if (step.type === 'fill_in') return { value: ex.json(step.value) };
  if (step.type === 'select')
    return { options: ex.list(step.options.map(({ text }) => ex.atomMap({ label: string(text) }))) };
  if (step.type !== 'upload') return {};
  return { local_paths: ex.list(step.files.map((name) => call('Path.expand', [string(fixturePath(name))]))) };
}

function onFrame(name: string, options: ex.Keywords): ex.Stage {
  const request = call(`Frame.${name}`, [raw('frame')], { ...options, timeout: call('timeout') });
  const body = ex.match('{:ok, _}', ex.using(request, ex.directive('alias PlaywrightEx.Frame')));
  return call('unwrap', [ex.fn(['%{frame_id: frame}'], [body])]);
}

function inside(scope: string | undefined, stage: ex.Stage): ex.Stage[] {
  return [scope ? call('within', [ex.selector(playwrightCss(scope)), ex.pipeFn('conn', [stage])]) : stage];
}

function oneOrMany(values: string[]): ex.Expr {
  return ex.json(values.length === 1 ? values[0] : values);
}

function since(version: string, settings: Settings, stage: ex.Stage): Outcome<ex.Stage> {
  if (hasVersion(settings, LIBRARY, `${version}.0`)) return [stage];
  return { reason: `This call came with ${LIBRARY} ${version}.`, fix: 'update the library' };
}
