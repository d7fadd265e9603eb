import { keyNames } from '../../../flow/keys';
import { formattedHtml } from '../../../flow/rich-text';
import { isSecret, resolveValue } from '../../../secrets/stand-ins';
import type { ActionStep, AssertionStep, Step, StepOf } from '../../../flow/step';
import { byType, type ByType, isAction, targetOf } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import { NOT_STANDARD_CSS } from '../../builders/browser/css';
import { byKind, type Move, type MovePrinters, planMoves } from '../../builders/browser/plan';
import * as scripts from '../../builders/browser/scripts';
import { checkSetupOutsideExUnit, checkVisit, refuseBasicAuth } from '../../builders/browser/setup';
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

type Converted = RecorderStep[] | Problem;

function stepsOf(job: Job): RecorderStep[] {
  checkSetupOutsideExUnit(job);
  refuseBasicAuth(job, 'A Chrome recording could hold the password for basic authentication only as plain text.');
  const addresses = new Map<number, string>();
  return planMoves(job.flow.steps).flatMap((move) => {
    const { tab, step } = move;
    if (move.kind === 'step' && move.opens && isAction(step) && step.lands && !step.lands.pattern) {
      addresses.set(move.opens.index, addressOf(step.lands.path, job));
    }
    const target = addresses.get(tab.index);
    const result = tabProblem(move, target) ?? byKind(MOVES, move, job);
    if (Array.isArray(result)) return target ? result.map((each) => ({ ...each, target })) : result;
    job.report.refuse(step, result);
    return [];
  });
}

function tabProblem({ tab, step }: Move, address: string | undefined): Problem | undefined {
  if (tab.user > 0) return { reason: 'A Chrome recording has one user.' };
  if (tab.index === 0 || (address && !(isAction(step) && step.lands))) return undefined;
  return { reason: 'A Chrome recording knows another tab only by a fixed address that a click opened.' };
}

const MOVES: MovePrinters<Converted, [Job]> = {
  leave: () => [wait(`(${scripts.LEAVE_FIELD}, true)`)],
  settle: () => [wait(scripts.IS_SETTLED)],
  arrive: ({ path }) => [wait(scripts.pathScript({ type: 'assert_path', path }))],
  open: () => [],
  remember: () => [],
  step({ step, recalls }, job) {
    if (recalls !== undefined)
      return {
        reason:
          'The address holds the id of a record that the flow makes, and a Chrome recording has only fixed addresses.',
      };
    if (step.type === 'open_browser') return [];
    if (!isAction(step)) return convertAssertion(step);
    return step.dialog ? { reason: 'A Chrome recording cannot answer a dialog.' } : byType(ACTIONS, step, job);
  },
};

function convertAssertion(step: AssertionStep): RecorderStep[] | Problem {
  const expression = 'selector' in step ? scripts.hasScript(step) : scripts.pathScript(step);
  const timeout = (step.timeout ?? 0) > DEFAULT_TIMEOUT_MS ? Math.min(step.timeout ?? 0, MAX_TIMEOUT_MS) : undefined;
  return expression ? [{ type: 'waitForExpression', expression, timeout, plume: portable(step) }] : NOT_STANDARD_CSS;
}

const ACTIONS: ByType<ActionStep, Converted, [Job]> = {
  visit(step, job) {
    checkVisit(job.report, step);
    return [{ type: 'navigate', url: addressOf(step.path, job), assertedEvents: [{ type: 'navigation' }] }];
  },
  back: (step, job) => byScript(step, job, () => 'history.back()'),
  forward: (step, job) => byScript(step, job, () => 'history.forward()'),
  reload: ({ page }, job) =>
    page && !page.pattern
      ? [{ type: 'navigate', url: addressOf(page.path, job) }]
      : { reason: 'A Chrome recording can only load a fixed address again.' },
  reconnect: (step, job) => byScript(step, job, () => `await ${scripts.RECONNECT}`),
  click_link: click,
  click_button: click,
  click,
  check: click,
  uncheck: click,
  choose: click,
  double_click: (step) => click(step, undefined, { type: 'doubleClick' }),
  right_click: (step) => click(step, undefined, { button: 'secondary' }),
  middle_click: (step) => click(step, undefined, { button: 'auxiliary' }),
  fill_in(step, job) {
    const value = storedValue(step, job);
    if (formattedHtml(step))
      return byScript(step, job, (element) => scripts.fillScript(element, scripts.quote(value), step));
    return on(step, step.target, (selectors) => ({ type: 'change', selectors, value }));
  },
  select(step, job) {
    const value = step.options.length === 1 && !step.field?.record ? step.options[0]?.value : undefined;
    if (value === undefined) return byScript(step, job, (element) => scripts.selectScript(element, step));
    return on(step, step.target, (selectors) => ({ type: 'change', selectors, value }));
  },
  submit: press,
  press,
  paste: (step, job) =>
    byScript(step, job, (element) => scripts.pasteScript(element, scripts.quote(storedValue(step, job)), step)),
  focus: (step, job) => byScript(step, job, (element) => `${element}.focus()`),
  blur: (step, job) => byScript(step, job, (element) => `${element}.blur()`),
  scroll: (step) =>
    step.target
      ? on(step, step.target, (selectors) => ({ type: 'scroll', selectors, y: step.top }))
      : [{ type: 'scroll', y: step.top }],
  hover: (step) => on(step, step.target, (selectors) => ({ type: 'hover', selectors })),
  upload: () => ({ reason: 'A Chrome recording cannot choose a file.' }),
  drag: () => ({ reason: 'A Chrome recording cannot drag.' }),
};

function byScript(step: ActionStep, { report }: Job, make: (element: string) => string): Converted {
  const target = targetOf(step);
  const element = target ? scripts.elementScript(step, target) : 'document.body';
  if (!element) return NO_WAY;
  report.workaround(step, BY_SCRIPT);
  const expression = `(async () => { ${make(element)}; return true })()`;
  return [{ type: 'waitForExpression', expression, plume: portable(step) }];
}

function on(step: Step, target: Target, make: (selectors: string[][]) => RecorderStep): Converted {
  if (target.frames?.length)
    return { reason: 'A Chrome recording knows a frame only by its number, which Plume does not keep.' };
  const selectors = selectorsOf(step, target);
  return selectors ? [make(selectors)] : NO_WAY;
}

function click(
  step: StepOf<'click' | 'double_click' | 'check'>,
  _job?: Job,
  how: { type?: 'doubleClick'; button?: string } = {},
): Converted {
  const clicks = on(step, step.target, (selectors) => ({ type: 'click', selectors, ...CLICK_OFFSET, ...how }));
  return Array.isArray(clicks) ? holding(('modifiers' in step && step.modifiers) || [], clicks) : clicks;
}

function press(step: StepOf<'press' | 'submit'>): Converted {
  const field = step.target && scripts.elementScript(step, step.target);
  return [...(field ? [wait(`(${field}.focus(), true)`)] : []), ...holding(keyNames(step), [])];
}

function holding(keys: string[], steps: RecorderStep[]): RecorderStep[] {
  return [
    ...keys.map((key) => ({ type: 'keyDown' as const, key })),
    ...steps,
    ...keys.toReversed().map((key) => ({ type: 'keyUp' as const, key })),
  ];
}

function storedValue(step: StepOf<'fill_in' | 'paste'>, { report }: Job): string {
  if (isSecret(step.value)) report.note(step, 'The file holds a made-up value in place of the secret.');
  return resolveValue(step.value);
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
