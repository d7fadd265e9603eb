import { keyNames } from '../../../flow/keys';
import { isSecret, resolveValue } from '../../../secrets/stand-ins';
import type { ActionStep, AssertionStep, Step } from '../../../flow/step';
import { isAction } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import { NOT_STANDARD_CSS } from '../../builders/browser/css';
import { type Move, planMoves } from '../../builders/browser/plan';
import * as scripts from '../../builders/browser/scripts';
import { checkSetupOutsideExUnit, checkVisit } from '../../builders/browser/setup';
import { NO_WAY } from '../../builders/browser/ways';
import type { ExportTarget, Job } from '../../target';
import { printJson } from './print-json';
import type { RecorderStep } from '../../../import/chrome-recorder/schema';
import { selectorsOf } from './selectors';

/** A click lands this far inside the element's corner, since its size is not known. */
const CLICK_OFFSET = { offsetX: 5, offsetY: 5 };
const DEFAULT_TIMEOUT_MS = 5000;
/** The format allows no more. */
const MAX_TIMEOUT_MS = 30_000;
const BY_SCRIPT: Problem = { reason: "Chrome's Recorder has no such step, so a script does it." };

export const chromeRecorder: ExportTarget = {
  id: 'chrome-recorder',
  label: 'Chrome Recorder',
  summary: "JSON for Chrome's Recorder panel and @puppeteer/replay.",
  language: 'json',
  suffix: '.json',
  print: (jobs, { name }) => printJson({ title: name, steps: jobs.flatMap(stepsOf) }),
};

function stepsOf(job: Job): RecorderStep[] {
  checkSetupOutsideExUnit(job);
  const addresses = new Map<number, string>();
  return planMoves(job.flow.steps).flatMap((move) => {
    const { seat, step } = move;
    if (move.kind === 'step' && move.opens && isAction(step) && step.lands && !step.lands.pattern) {
      addresses.set(move.opens.tab, addressOf(step.lands.path, job));
    }
    const target = addresses.get(seat.tab);
    const result = seatProblem(move, target) ?? convert(move, job);
    if (Array.isArray(result)) return target ? result.map((each) => ({ ...each, target })) : result;
    job.report.refuse(step, result);
    return [];
  });
}

function seatProblem({ seat, step }: Move, address: string | undefined): Problem | undefined {
  if (seat.user > 0) return { reason: 'A Chrome recording has one user.' };
  if (seat.tab === 0 || (address && !(isAction(step) && step.lands))) return undefined;
  return { reason: 'A Chrome recording knows another tab only by a fixed address that a click opened.' };
}

function convert(move: Move, job: Job): RecorderStep[] | Problem {
  const { step } = move;
  if (move.kind === 'leave') return [wait(`(${scripts.LEAVE_FIELD}, true)`)];
  if (move.kind === 'settle') return [wait(scripts.IS_SETTLED)];
  if (move.kind === 'arrive') return [wait(scripts.pathScript({ type: 'assert_path', path: move.path }))];
  if (move.kind === 'open' || move.kind === 'remember') return [];
  if (move.recalls !== undefined)
    return {
      reason:
        'The address holds the id of a record that the flow makes, and a Chrome recording has only fixed addresses.',
    };
  if (step.type === 'open_browser') return [];
  if (!isAction(step)) return convertAssertion(step);
  if (step.dialog) return { reason: 'A Chrome recording cannot answer a dialog.' };
  return convertAction(step, job);
}

function convertAssertion(step: AssertionStep): RecorderStep[] | Problem {
  const expression = 'selector' in step ? scripts.hasScript(step) : scripts.pathScript(step);
  const timeout = (step.timeout ?? 0) > DEFAULT_TIMEOUT_MS ? Math.min(step.timeout ?? 0, MAX_TIMEOUT_MS) : undefined;
  return expression ? [{ type: 'waitForExpression', expression, timeout, plume: portable(step) }] : NOT_STANDARD_CSS;
}

function convertAction(step: ActionStep, job: Job): RecorderStep[] | Problem {
  const { report } = job;
  const byScript = (script: string | undefined): RecorderStep[] | Problem => {
    if (!script) return NO_WAY;
    report.workaround(step, BY_SCRIPT);
    return [
      { type: 'waitForExpression', expression: `(async () => { ${script}; return true })()`, plume: portable(step) },
    ];
  };
  const element = (target: Target): string | undefined => scripts.elementScript(step, target);
  const on = (target: Target, make: (selectors: string[][]) => RecorderStep): RecorderStep[] | Problem => {
    if (target.frames?.length)
      return { reason: 'A Chrome recording knows a frame only by its number, which Plume does not keep.' };
    const selectors = selectorsOf(step, target);
    return selectors ? [make(selectors)] : NO_WAY;
  };
  switch (step.type) {
    case 'visit':
      checkVisit(report, step);
      return [{ type: 'navigate', url: addressOf(step.path, job), assertedEvents: [{ type: 'navigation' }] }];
    case 'back':
    case 'forward':
      return byScript(`history.${step.type}()`);
    case 'reload':
      return step.page && !step.page.pattern
        ? [{ type: 'navigate', url: addressOf(step.page.path, job) }]
        : { reason: 'A Chrome recording can only load a fixed address again.' };
    case 'reconnect':
      return byScript(`await ${scripts.RECONNECT}`);
    case 'fill_in': {
      if (isSecret(step.value)) report.note(step, 'The file holds a made-up value in place of the secret.');
      const value = resolveValue(step.value);
      return on(step.target, (selectors) => ({ type: 'change', selectors, value }));
    }
    case 'select': {
      const value = step.options.length === 1 && !step.field?.record ? step.options[0]?.value : undefined;
      const field = element(step.target);
      if (value === undefined) return byScript(field && scripts.selectScript(field, step));
      return on(step.target, (selectors) => ({ type: 'change', selectors, value }));
    }
    case 'submit':
    case 'press': {
      const keys = keyNames(step);
      const field = step.target && element(step.target);
      const strokes = [
        ...keys.map((key) => ({ type: 'keyDown' as const, key })),
        ...keys.toReversed().map((key) => ({ type: 'keyUp' as const, key })),
      ];
      const focus = field ? [wait(`(${field}.focus(), true)`)] : [];
      return [...focus, ...strokes];
    }
    case 'focus':
    case 'blur': {
      const field = element(step.target);
      return byScript(field && `${field}.${step.type}()`);
    }
    case 'scroll':
      return step.target
        ? on(step.target, (selectors) => ({ type: 'scroll', selectors, y: step.top }))
        : [{ type: 'scroll', y: step.top }];
    case 'hover':
      return on(step.target, (selectors) => ({ type: 'hover', selectors }));
    case 'upload':
      return { reason: 'A Chrome recording cannot choose a file.' };
    case 'drag':
      return { reason: 'A Chrome recording cannot drag.' };
    default:
      return on(step.target, (selectors) => ({ type: 'click', selectors, ...CLICK_OFFSET }));
  }
}

function addressOf(path: string, { flow }: Job): string {
  return path.startsWith('/') ? flow.baseUrl.replace(/\/$/, '') + path : path;
}

function wait(expression: string): RecorderStep {
  return { type: 'waitForExpression', expression, plume: 'wait' };
}

/** Plume imports no script, so a step that becomes one keeps what it was. */
function portable({ id: _id, page: _page, ...step }: Step): Record<string, unknown> {
  return step;
}
