import { isStandardCss } from '../../../common/css';
import { nestFields } from '../../../flow/params';
import type { ActionStep, ClickStep, FieldStep, HasStep, StepOf } from '../../../flow/step';
import { byType, type ByType, isAction, isClick, targetOf } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import { type Printing, scriptWith, slotName, valueScript, visitCall } from '../../builders/browser/elixir';
import { byKind, type Move, type MovePrinters } from '../../builders/browser/plan';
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

const MOVES: MovePrinters<Outcome<Piece>, [Printing, session: string]> = {
  open: () => [],
  leave: () => [runJs([string(scripts.LEAVE_FIELD)])],
  settle: () => [awaitLiveView()],
  arrive: ({ path }) => [awaitJs([string(scripts.pathScript({ type: 'assert_path', path }))])],
  remember: ({ slot }, _printing, session) => [
    check(ex.match(slotName(slot), call('PhoenixTest.Driver.current_path', [raw(session)]))),
  ],
  step({ step, recalls, opens }, printing) {
    if (step.type === 'visit' && !step.path.startsWith('/'))
      return { reason: "PhoenixTestJsdom opens only the app's own pages." };
    if (step.type === 'visit') return visitCall(step, recalls, printing, (path) => phoenixTest('visit', [path]));
    if (opens) return { reason: 'jsdom opens no tabs.' };
    if (step.type === 'open_browser') return [phoenixTest('open_browser')];
    if (isAction(step)) return action(step, printing.job);
    if ('selector' in step) return assertion(step);
    return [
      phoenixTest(step.type, [string(step.path)], { query_params: step.query && ex.json(nestFields(step.query)) }),
    ];
  },
};

export function stagesOf(move: Move, printing: Printing, session: string): Outcome<Piece> {
  return byKind(MOVES, move, printing, session);
}

function action(step: Acting, { flow, report }: Job): Outcome<ex.Stage> {
  const isLast = flow.steps.findLast(({ type }) => !type.endsWith('_path')) === step;
  const stages = loadProblem(step, isLast) ?? byType(ACTIONS, step, report);
  if (!Array.isArray(stages) || !step.dialog) return stages;
  report.workaround(step, { reason: 'jsdom shows no dialogs, so a script stands in for this one.' });
  const { kind, accepted, answer = '' } = step.dialog;
  const result = kind !== 'prompt' ? String(accepted) : accepted ? valueScript(answer) : 'null';
  return [runJs([ex.interpolated([`window.${kind} = () => `, result])]), ...stages];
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

type Acting = Exclude<ActionStep, StepOf<'visit'>>;
type Script = string | (string | ex.Expr)[];

const ACTIONS: ByType<Acting, Outcome<ex.Stage>, [Report]> = {
  reload: () => [phoenixTest('reload_page')],
  back: traverse,
  forward: traverse,
  click_link: plainClick,
  click_button: plainClick,
  click: plainClick,
  double_click: otherClick,
  right_click: otherClick,
  middle_click: otherClick,
  fill_in: (step, report) =>
    setField(step, report, (element) => scriptWith(step.value, (value) => scripts.fillScript(element, value, step))),
  select: (step, report) => setField(step, report, (element) => scripts.selectScript(element, step)),
  check: toggle,
  uncheck: toggle,
  choose: toggle,
  upload: () => ({ reason: 'PhoenixTestJsdom cannot upload a file.' }),
  submit: (step, report) => submit(step) ?? on(step, report, (element) => `${element}.form.requestSubmit()`),
  press: (step, report) => on(step, report, (element) => keyScript(element, step)),
  paste: (step, report) =>
    on(step, report, (element) => scriptWith(step.value, (value) => scripts.pasteScript(element, value, step))),
  focus: (step, report) => on(step, report, (element) => `{ const el = ${element}; el.focus(); }`),
  blur: (step, report) => on(step, report, (element) => `{ const el = ${element}; el.focus(); el.blur() }`),
  hover: impossible,
  scroll: impossible,
  drag: impossible,
  reconnect: impossible,
};

/** The library's own call where there is one, or else a script, once the element is there. */
function on(step: Acting, report: Report, script: (element: string) => Script, plain?: ex.Stage[]): Outcome<ex.Stage> {
  const target = targetOf(step);
  if (target?.frames?.length) return { reason: "PhoenixTestJsdom does not wait for a frame's page." };
  const element = target ? scripts.elementScript(step, target) : 'document.activeElement';
  if (!element) return NO_WAY;
  if (!plain) report.workaround(step, { reason: 'The library has no call that does this, so a script does it.' });
  const late = target?.awaits ? [awaitJs([string(`Boolean(${element})`)])] : [];
  return [...late, ...(plain ?? [runJs([ex.interpolated([script(element)].flat())])])];
}

function impossible({ type }: Acting): Problem {
  return { reason: `jsdom has no layout and no network controls, so it cannot ${type}.` };
}

function traverse(step: StepOf<'back'>, report: Report): Outcome<ex.Stage> {
  const stages = on(step, report, () => `history.${step.type}()`);
  return Array.isArray(stages) && step.lands ? [...stages, awaitJs([string(landedScript(step.lands))])] : stages;
}

function plainClick(step: ClickStep, report: Report): Outcome<ex.Stage> {
  return step.modifiers ? otherClick(step, report) : on(step, report, (element) => `${element}.click()`, click(step));
}

function otherClick(step: StepOf<'click' | 'double_click'>, report: Report): Outcome<ex.Stage> {
  return on(step, report, (element) => scripts.clickScript(element, step));
}

function setField(
  step: StepOf<'fill_in' | 'select'>,
  report: Report,
  script: (element: string) => Script,
): Outcome<ex.Stage> {
  return on(step, report, script, scripts.whyScripted(step) ? undefined : fillByLabel(step));
}

function toggle(step: StepOf<'check'>, report: Report): Outcome<ex.Stage> {
  const script = (element: string): string =>
    `{ const el = ${element}; if (el.checked === ${step.type === 'uncheck'}) el.click() }`;
  return on(step, report, script, fillByLabel(step));
}

/** `click_link` loads the link's address, and `click_button` submits the form around a button, whatever is bound. */
function clickCallOf({ type, events }: ClickStep): 'click_link' | 'click_button' | undefined {
  const navigates = events ? ['request', 'patch', 'navigate'].includes(events[0]?.type ?? '') : true;
  if (navigates) return type === 'click_link' ? type : 'click_button';
  return events?.some((event) => event.type === 'click' || event.type === 'submit') ? 'click_button' : undefined;
}

function click(step: ClickStep): ex.Stage[] | undefined {
  const name = clickCallOf(step);
  const [way] = waysTo(step, step.target);
  if (!name || !way || step.target.hosts?.length) return undefined;
  if (way.by === 'name' && !way.exact && name === step.type)
    return inside(way.within, phoenixTest(name, [string(way.name)]));
  if (way.by === 'css' && way.text && !way.inner && isStandardCss(way.css))
    return [phoenixTest(name, [ex.selector(way.css), string(way.text)])];
  const css = plainCss(step, step.target);
  return css ? [phoenixTest(name, [ex.selector(css), string('')])] : undefined;
}

/** The library's `fill_in` throws on a textarea, and its `select` takes one option. */
function isPlainField(step: FieldStep): boolean {
  const kind = step.field?.type ?? step.target.tag ?? '';
  if (['textarea', 'contenteditable', 'select-multiple'].includes(kind) || step.target.hosts?.length) return false;
  return step.type !== 'select' || step.options.length === 1;
}

/** The library takes the first label that holds the text. */
function fillByLabel(step: FieldStep): ex.Stage[] | undefined {
  const [way] = waysTo(step, step.target);
  if (way?.by !== 'name' || !isPlainField(step)) return undefined;
  const css = way.css ?? (way.exact ? step.target.css : undefined);
  const stage = phoenixTest(step.type, [...(css ? [ex.selector(css)] : []), string(way.name)], {
    with: step.type === 'fill_in' ? ex.json(step.value) : undefined,
    option: step.type === 'select' ? ex.json(step.options[0]?.text) : undefined,
  });
  return inside(way.within, stage);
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
