import { keyNames } from '../../../flow/keys';
import { nestFields } from '../../../flow/params';
import type { ActionStep, AssertionStep, FieldStep, Step, StepOf } from '../../../flow/step';
import { isAction, isClick, isFieldStep } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import { playwrightCss } from '../../builders/browser/css';
import { busy, visitCall } from '../../builders/browser/elixir';
import type { Move } from '../../builders/browser/plan';
import { elementScript, LEAVE_FIELD, RECONNECT, scrollScript } from '../../builders/browser/scripts';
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

export function stagesOf(move: Move, job: Job, settings: Settings): Outcome<ex.Stage> {
  const { step } = move;
  if (move.seat.tab > 0) return move.kind === 'step' ? { reason: 'A PhoenixTest.Playwright session has one tab.' } : [];
  if (move.kind === 'open' || move.kind === 'remember') return [];
  if (move.kind === 'leave')
    return hasVersion(settings, LIBRARY, '0.12.0') ? [call('evaluate', [string(LEAVE_FIELD)])] : needs('0.12');
  if (move.kind === 'settle') return [call('refute_has', [busy])];
  if (move.kind === 'arrive') return [call('assert_path', [string(move.path)])];
  if (step.type === 'visit') return visitCall(step, move.recalls, job.flow, (path) => call('visit', [path]));
  if (step.type === 'open_browser') return [call('open_browser')];
  if (!isAction(step)) return assertion(step, settings);
  if (step.type === 'blur' && isLeftAlready(step, job)) {
    job.report.note(step, 'The library leaves each field that it fills in.');
    return [];
  }
  const stages = action(step, job, settings);
  return Array.isArray(stages) ? withDialog(step, stages) : stages;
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
  if ((step.selected ?? step.checked) !== undefined && !hasVersion(settings, LIBRARY, '0.14.0')) return needs('0.14');
  const { selector, options } = assertionOf(step);
  return [call(step.type, [ex.selector(selector)], { ...options, timeout })];
}

/** The library accepts a dialog by itself. */
function withDialog({ dialog }: ActionStep, stages: ex.Stage[]): ex.Stage[] {
  if (!dialog || (dialog.accepted && dialog.answer === undefined)) return stages;
  const answer = dialog.accepted ? ex.tuple([raw(':accept'), ex.json(dialog.answer)]) : raw(':dismiss');
  return [call('with_dialog', [ex.fn(['_dialog'], [answer]), ex.pipeFn('conn', stages)])];
}

function action(step: Exclude<ActionStep, { type: 'visit' }>, { report }: Job, settings: Settings): Outcome<ex.Stage> {
  const on = (target: Target, make: (selector: ex.Expr) => ex.Stage): Outcome<ex.Stage> => {
    const selector = selectorOf(step, target);
    return selector ? [make(ex.selector(selector))] : NO_WAY;
  };
  const evaluate = (script: string): Outcome<ex.Stage> => {
    report.workaround(step, { reason: 'The library has no such call, so a script does it.' });
    return hasVersion(settings, LIBRARY, '0.12.0') ? [call('evaluate', [string(script)])] : needs('0.12');
  };
  if (isClick(step)) return click(step) ?? on(step.target, (selector) => call('click', [selector]));
  if (isFieldStep(step)) {
    const mayBeHidden = step.type === 'upload' && step.target.css !== undefined;
    const labelled = !mayBeHidden && fillByLabel(step);
    if (labelled) return labelled;
    report.workaround(step, mayBeHidden ? HIDDEN_INPUT : NO_LABEL);
    return on(step.target, (selector) => onFrame(FRAME_CALLS[step.type], { selector, ...frameOptions(step) }));
  }
  switch (step.type) {
    case 'back':
    case 'forward':
      return evaluate(`history.${step.type}()`);
    case 'reload':
      return hasVersion(settings, LIBRARY, '0.13.0') ? [call('reload_page')] : needs('0.13');
    case 'reconnect':
      return evaluate(RECONNECT);
    case 'submit':
    case 'press': {
      const key = string(keyNames(step).join('+'));
      if (step.target) return on(step.target, (selector) => call('press', [selector, key]));
      return [step.type === 'submit' ? call('submit') : call('press', [string('body'), key])];
    }
    case 'scroll': {
      const element = step.target && elementScript(step, step.target);
      return step.target && !element ? NO_WAY : evaluate(scrollScript(element, step.top));
    }
    case 'drag': {
      const to = selectorOf(step, step.to);
      return to ? on(step.target, (selector) => call('drag', [selector], { to: ex.selector(to) })) : NO_WAY;
    }
    default:
      report.workaround(step, { reason: `The library has no ${step.type} call, so Playwright is called directly.` });
      return on(step.target, (selector) => onFrame(step.type, { selector }));
  }
}

function click(step: StepOf<'click'>): ex.Stage[] | undefined {
  const way = namedWay(step, step.target);
  if (!way || way.role === 'field') return undefined;
  const args = way.exact ? [raw('nil'), string(way.name)] : [string(way.name)];
  return inside(way.within, call(`click_${way.role}`, args, { exact: way.exact ? ex.boolean(true) : undefined }));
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

function needs(version: string): Problem {
  return { reason: `This call came with ${LIBRARY} ${version}.`, fix: 'update the library' };
}
