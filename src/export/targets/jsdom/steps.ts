import { isStandardCss } from '../../../common/css';
import { nestFields } from '../../../flow/params';
import { isSecret } from '../../../secrets/stand-ins';
import type { ActionStep, ClickStep, FieldStep, HasStep, StepOf } from '../../../flow/step';
import { isAction, isClick, isFieldStep } from '../../../flow/step-kinds';
import type { Problem, Target } from '../../../flow/target';
import { slotName, visitCall } from '../../builders/browser/elixir';
import type { Move } from '../../builders/browser/plan';
import * as scripts from '../../builders/browser/scripts';
import { NO_WAY, plainCss, waysTo } from '../../builders/browser/ways';
import * as ex from '../../builders/elixir';
import { assertEventually } from '../../builders/ex-unit/helpers';
import type { Outcome } from '../../builders/ex-unit/outcome';
import { check, type Piece } from '../../builders/ex-unit/pipelines';
import type { Job, Report } from '../../target';

const { call, raw, string } = ex;
const phoenixTest = ex.importing('PhoenixTest');
const execJs = (code: string): ex.Expr => call('PhoenixTestJsdom.exec_js', [raw('session'), raw(code)]);

const runJs = ex.helper('run_js', [
  ex.defp('run_js', ['session', 'script'], [ex.match('{:ok, _}', execJs('script')), raw('session')]),
]);
const awaitJs = ex.helper('await_js', [
  ex.defp(
    'await_js',
    ['session', 'condition'],
    [assertEventually(ex.operator(execJs('condition'), '==', raw('{:ok, "true"}'))), raw('session')],
  ),
]);
const awaitLiveView = ex.helper('await_live_view', [
  ex.comment('Waits until every LiveView has joined and has answered every event.'),
  ex.defp(
    'await_live_view',
    ['session'],
    [awaitJs([raw('session'), ex.attribute('settled', string(scripts.IS_SETTLED))])],
  ),
]);

export function stagesOf(move: Move, { flow, report }: Job, session: string): Outcome<Piece> {
  const { step } = move;
  if (move.kind === 'open') return [];
  if (move.kind === 'leave') return [runJs([string(scripts.LEAVE_FIELD)])];
  if (move.kind === 'settle') return [awaitLiveView()];
  if (move.kind === 'arrive') return [awaitJs([string(scripts.pathScript({ type: 'assert_path', path: move.path }))])];
  if (move.kind === 'remember')
    return [check(ex.match(slotName(move.slot), call('PhoenixTest.Driver.current_path', [raw(session)])))];
  if (step.type === 'visit' && !step.path.startsWith('/'))
    return { reason: "PhoenixTestJsdom opens only the app's own pages." };
  if (step.type === 'visit') return visitCall(step, move.recalls, flow, (path) => phoenixTest('visit', [path]));
  if (move.opens) return { reason: 'jsdom opens no tabs.' };
  if (step.type === 'open_browser') return [phoenixTest('open_browser')];
  if ('selector' in step) return assertion(step);
  if (!isAction(step)) {
    return [
      phoenixTest(step.type, [string(step.path)], { query_params: step.query && ex.json(nestFields(step.query)) }),
    ];
  }
  const problem = loadProblem(step, flow.steps.findLast(({ type }) => !type.endsWith('_path')) === step);
  const stages = problem ?? action(step, report);
  if (!Array.isArray(stages) || !step.dialog) return stages;
  report.workaround(step, { reason: 'jsdom shows no dialogs, so a script stands in for this one.' });
  const { kind, accepted, answer = '' } = step.dialog;
  const result = kind !== 'prompt' ? [String(accepted)] : accepted ? valueScript(answer) : ['null'];
  return [runJs([ex.interpolated([`window.${kind} = () => `, ...result])]), ...stages];
}

/** The library loads a page itself for a plain link or form. jsdom ignores any other cause of a load. */
function loadProblem(step: ActionStep, isLast: boolean): Problem | undefined {
  const [first, ...others] = step.events ?? [];
  if (
    step.type === 'reload' ||
    (![first, ...others].some((event) => event?.type === 'request') && step.lands?.by !== 'load')
  )
    return undefined;
  if (
    first?.type !== 'request' ||
    !(isClick(step) || step.type === 'submit') ||
    (step.type === 'click_link' && first.method !== 'get')
  ) {
    return { reason: "jsdom does not load a page that a script or a LiveView's redirect asks for." };
  }
  if (first.method === 'get' || isLast) return undefined;
  return {
    reason:
      'PhoenixTestJsdom drops the cookies that the answer to a form sets, so the next page has no flash or login.',
  };
}

/** The library's assertions read the page once, with PhoenixTest's rules. */
function assertion(step: HasStep): Outcome<ex.Stage> {
  const { type, selector, text, exact, count, at, value, label, selected, checked } = step;
  const script = scripts.hasScript(step);
  const needsDom =
    step.timeout || step.frames || step.hosts || [value, selected, checked].some((each) => each !== undefined);
  if (script && needsDom) return [awaitJs([string(script)])];
  const options = { text: text ?? (at ? '' : undefined), exact, count, at, value, label, selected, checked };
  const given = Object.entries(options).filter(([, option]) => option !== undefined);
  return [
    phoenixTest(
      type,
      [ex.selector(selector)],
      Object.fromEntries(given.map(([key, option]) => [key, ex.json(option)])),
    ),
  ];
}

function action(step: ActionStep, report: Report): Outcome<ex.Stage> {
  const run = (...script: (string | ex.Expr)[]): ex.Stage[] => {
    report.workaround(step, { reason: 'The library has no call that does this, so a script does it.' });
    return [runJs([ex.interpolated(script)])];
  };
  const on = (target: Target | undefined, make: (element: string) => ex.Stage[]): Outcome<ex.Stage> => {
    const element = target ? scripts.elementScript(step, target) : 'document.activeElement';
    if (target?.frames?.length) return { reason: "PhoenixTestJsdom does not wait for a frame's page." };
    const late = target?.awaits ? [awaitJs([string(`Boolean(${element})`)])] : [];
    return element ? [...late, ...make(element)] : NO_WAY;
  };
  if (isClick(step)) return on(step.target, (element) => click(step) ?? run(`${element}.click()`));
  if (step.type === 'upload') return { reason: 'PhoenixTestJsdom cannot upload a file.' };
  if (isFieldStep(step)) return on(step.target, (element) => fillByLabel(step) ?? run(...fieldScript(step, element)));
  switch (step.type) {
    case 'reload':
      return [phoenixTest('reload_page')];
    case 'back':
    case 'forward':
      return [...run(`history.${step.type}()`), ...(step.lands ? [awaitJs([string(landedScript(step.lands))])] : [])];
    case 'submit':
      return submit(step) ?? on(step.target, (element) => run(`${element}.form.requestSubmit()`));
    case 'press':
      return on(step.target, (element) => run(keyScript(element, step)));
    case 'focus':
    case 'blur':
      return on(step.target, (element) =>
        run(`{ const el = ${element}; el.focus(); ${step.type === 'blur' ? 'el.blur() ' : ''}}`),
      );
    default:
      return { reason: `jsdom has no layout and no network controls, so it cannot ${step.type}.` };
  }
}

/** `click_link` loads the link's address, and `click_button` submits the form around a button, whatever is bound. */
function click(step: ClickStep): ex.Stage[] | undefined {
  const { target, events } = step;
  const navigates = events ? ['request', 'patch', 'navigate'].includes(events[0]?.type ?? '') : true;
  const isLive = events?.some(({ type }) => type === 'click' || type === 'submit');
  if (target.hosts?.length || !(navigates || isLive)) return undefined;
  const name = step.type === 'click_link' && navigates ? 'click_link' : 'click_button';
  const [way] = waysTo(step, target);
  if (way?.by === 'name' && !way.exact && name === step.type)
    return inside(way.within, phoenixTest(name, [string(way.name)]));
  if (way?.by === 'css' && way.text && !way.inner && isStandardCss(way.css))
    return [phoenixTest(name, [ex.selector(way.css), string(way.text)])];
  const css = plainCss(step, target);
  return css ? [phoenixTest(name, [ex.selector(css), string('')])] : undefined;
}

/** The library takes the first label that holds the text, and its `fill_in` throws on a textarea. */
function fillByLabel(step: FieldStep): ex.Stage[] | undefined {
  const [way] = waysTo(step, step.target);
  const isPlain = !['textarea', 'contenteditable', 'select-multiple'].includes(
    step.field?.type ?? step.target.tag ?? '',
  );
  if (way?.by !== 'name' || !isPlain || step.target.hosts?.length) return undefined;
  if (step.type === 'select' && step.options.length !== 1) return undefined;
  const css = way.css ?? (way.exact ? step.target.css : undefined);
  const stage = phoenixTest(step.type, [...(css ? [ex.selector(css)] : []), string(way.name)], {
    with: step.type === 'fill_in' ? ex.json(step.value) : undefined,
    option: step.type === 'select' ? ex.json(step.options[0]?.text) : undefined,
  });
  return inside(way.within, stage);
}

function fieldScript(step: FieldStep, element: string): (string | ex.Expr)[] {
  if (step.type === 'select') return [scripts.selectScript(element, step)];
  if (step.type !== 'fill_in')
    return [`{ const el = ${element}; if (el.checked === ${step.type === 'uncheck'}) el.click() }`];
  return ['((value) => ', scripts.fillScript(element, 'value', step), ')(', ...valueScript(step.value), ')'];
}

function valueScript(value: StepOf<'fill_in'>['value']): (string | ex.Expr)[] {
  return [isSecret(value) ? call('inspect', [ex.json(value)]) : scripts.quote(value)];
}

/** The library's `submit` takes the first form on the page, so a form that is known is submitted by its button. */
function submit(step: StepOf<'submit'>): ex.Stage[] | undefined {
  const button = step.button && plainCss(step, step.button);
  if (button) return [phoenixTest('click_button', [ex.selector(button), string('')])];
  return step.target && step.page?.live !== false ? undefined : [phoenixTest('submit')];
}

function keyScript(element: string, { key, modifiers = [] }: StepOf<'press'>): string {
  const held = modifiers.map((name) => `, ${name === 'Control' ? 'ctrl' : name.toLowerCase()}Key: true`).join('');
  const event = `new KeyboardEvent(type, {key: ${scripts.quote(key)}, bubbles: true${held}})`;
  return `for (const type of ['keydown', 'keyup']) ${element}.dispatchEvent(${event})`;
}

function landedScript({ path, pattern }: NonNullable<ActionStep['lands']>): string {
  if (pattern) return scripts.pathScript({ type: 'assert_path', path: pattern.replace(/\?.*/s, '') });
  return `location.pathname + location.search === ${scripts.quote(path)}`;
}

function inside(scope: string | undefined, stage: ex.Stage): ex.Stage[] {
  return [scope ? phoenixTest('within', [ex.selector(scope), ex.pipeFn('session', [stage])]) : stage];
}
