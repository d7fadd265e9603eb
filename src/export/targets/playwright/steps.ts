import type { Doc } from 'prettier';
import { escapeRegex } from '../../../common/escape-regex';
import { keyNames } from '../../../flow/keys';
import { toPairs } from '../../../flow/params';
import { pathnameOf, pathRegex } from '../../../flow/paths';
import { formattedHtml } from '../../../flow/rich-text';
import { isSecret, secretVariable } from '../../../secrets/stand-ins';
import type { Value } from '../../../flow/sent-event';
import { stepSentence } from '../../../flow/sentence';
import type { ActionStep, HasStep, PathStep, Step, StepOf } from '../../../flow/step';
import { byType, type ByType, isAction, isAnyClick, targetOf, TEXT_OR_SELECT } from '../../../flow/step-kinds';
import { assertedCss, assertedText, playwrightModifiers } from '../../builders/browser/css';
import { byKind, type Move, type MovePrinters, type Tab } from '../../builders/browser/plan';
import { LEAVE_FIELD, RECONNECT } from '../../builders/browser/scripts';
import { checkVisit } from '../../builders/browser/setup';
import { NO_WAY } from '../../builders/browser/ways';
import { fixturePath } from '../../fixtures';
import type { Report } from '../../target';
import type { HelperName } from './helpers';
import { candidatesOf, locatorOf, textFilter } from './locators';
import { array, call, chain, type Code, comment, type Link, object, regex, statement, text, word } from './typescript';

const BUTTONS: Record<string, string> = { right_click: 'right', middle_click: 'middle' };
const DEFAULT_TIMEOUT_MS = 5000;

/** What a file must define for the statements printed so far. */
type Helpers = Set<HelperName>;

export function pageName({ user, index }: Tab): string {
  return (user > 0 ? `user${user + 1}` : 'page') + (index > 0 ? `Tab${index + 1}` : '');
}

export function secretName(name: string): string {
  return secretVariable(name.replace(/\W/g, '_'));
}

/** What a move is printed with. `page` is the variable of its tab. */
interface Printing {
  page: string;
  report: Report;
  helpers: Helpers;
}

const MOVES: MovePrinters<Doc[], [Printing]> = {
  arrive: ({ path }, { page, helpers }) => [expectPath(page, { type: 'assert_path', path }, helpers)],
  leave: (_move, { page }) => [wait(chain(word(page), [['evaluate', text(LEAVE_FIELD)]]))],
  settle: (_move, { page, helpers }) => [wait(use(helpers, 'settled', word(page)))],
  open: ({ tab }, { page }) => {
    const opener = tab.index > 0 ? `${pageName({ ...tab, index: 0 })}.context()` : 'browser';
    return [`const ${page} = await ${opener}.newPage();`];
  },
  remember: ({ slot }, { page }) => [`const earlierUrl${slot + 1} = ${page}.url();`],
  step({ step, recalls, opens }, printing) {
    const { page, report, helpers } = printing;
    if (recalls !== undefined) return [`await ${page}.goto(earlierUrl${recalls + 1});`];
    if (step.type === 'open_browser') return [`await ${page}.pause();`];
    if (!isAction(step)) return ['selector' in step ? expectHas(page, step, helpers) : expectPath(page, step, helpers)];
    const action = byType(ACTIONS, step, printing);
    if (action) return [...beforeAction(page, step, helpers), ...awaitEffect(page, step, wait(action), opens)];
    report.refuse(step, NO_WAY);
    return [comment(`Cannot run: ${stepSentence(step)}. ${NO_WAY.reason}`, 1)];
  },
};

export function printMove(move: Move, report: Report, helpers: Helpers): Doc[] {
  return byKind(MOVES, move, { page: pageName(move.tab), report, helpers });
}

function beforeAction(page: string, { dialog }: ActionStep, helpers: Helpers): Doc[] {
  if (!dialog) return [];
  const answer =
    dialog.accepted && dialog.answer !== undefined ? valueOf(dialog.answer) : word(String(dialog.accepted));
  return [statement('', use(helpers, 'answerDialog', word(page), answer))];
}

/** A new tab, or a load that keeps the address, must be listened for before the action. */
function awaitEffect(page: string, step: ActionStep, action: Doc, opens: Tab | undefined): Doc[] {
  if (!opens)
    return reloadsInPlace(step) ? [`loaded = ${page}.waitForEvent("load");`, action, 'await loaded;'] : [action];
  const tab = pageName(opens);
  // A tab that the person asks for, with a key or the middle button, has no opener, and is blank at first.
  const isAskedFor = step.type === 'middle_click' || (isAnyClick(step) && step.modifiers !== undefined);
  return [
    `const ${tab}Opens = ${page}.${isAskedFor ? 'context().waitForEvent("page")' : 'waitForEvent("popup")'};`,
    action,
    `const ${tab} = await ${tab}Opens;`,
    `await ${tab}.${isAskedFor ? 'waitForURL(/^http/)' : 'waitForLoadState()'};`,
  ];
}

export function reloadsInPlace(step: Step): boolean {
  if (!('target' in step) || step.lands?.by !== 'load' || !step.page) return false;
  return pathnameOf(step.page) === pathnameOf(step.lands);
}

/** Undefined where the step has no way to its element. */
const ACTIONS: ByType<ActionStep, Code | undefined, [Printing]> = {
  visit(step, { page, report }) {
    checkVisit(report, step);
    return chain(word(page), [['goto', text(step.path)]]);
  },
  back: (_step, { page }) => chain(word(page), [['goBack']]),
  forward: (_step, { page }) => chain(word(page), [['goForward']]),
  reload: (_step, { page }) => chain(word(page), [['reload']]),
  reconnect: (_step, { page }) => chain(word(page), [['evaluate', text(RECONNECT)]]),
  click_link: click,
  click_button: click,
  click,
  double_click: click,
  right_click: click,
  middle_click: click,
  fill_in(step, { page, helpers }) {
    const html = formattedHtml(step);
    if (html) return on(page, step, ['evaluate', helperName(helpers, 'setRichText'), text(html)]);
    if (step.field?.type !== TEXT_OR_SELECT) return on(page, step, ['fill', valueOf(step.value)]);
    const field = on(page, step);
    return field && use(helpers, 'fillOrSelect', field, valueOf(step.value));
  },
  select: (step, { page }) => on(page, step, ['selectOption', oneOrMany(step.options.map((option) => option.text))]),
  check: (step, { page }) => on(page, step, ['check']),
  uncheck: (step, { page }) => on(page, step, ['uncheck']),
  choose: (step, { page }) => on(page, step, ['check']),
  upload: (step, { page }) => on(page, step, ['setInputFiles', oneOrMany(step.files.map(fixturePath))]),
  submit: press,
  press,
  paste(step, { page, helpers }) {
    const html = formattedHtml(step);
    const formats = array([valueOf(step.value), ...(html ? [text(html)] : [])]);
    const paste: Link = ['evaluate', helperName(helpers, 'paste'), formats];
    return step.target ? on(page, step, paste) : chain(word(page), [['locator', text('body')], paste]);
  },
  focus: (step, { page }) => on(page, step, ['focus']),
  blur: (step, { page }) => on(page, step, ['blur']),
  hover: (step, { page }) => on(page, step, ['hover']),
  scroll: (step, { page, helpers }) =>
    step.target
      ? on(page, step, ['evaluate', helperName(helpers, 'scrollElement'), word(String(step.top))])
      : chain(word(page), [['evaluate', text(`scrollTo(0, ${step.top})`)]]),
  drag(step, { page }) {
    const to = locatorOf(page, step, step.to);
    return to && on(page, step, ['dragTo', chain(word(page), to)]);
  },
};

/** The calls on the step's element. */
function on(page: string, step: ActionStep, ...links: Link[]): Code | undefined {
  const target = targetOf(step);
  const locator = target && locatorOf(page, step, target);
  return locator && chain(word(page), [...locator, ...links]);
}

function click(step: StepOf<'click' | 'double_click'>, { page }: Printing): Code | undefined {
  const [button, held] = [BUTTONS[step.type], playwrightModifiers(step)];
  const options = { button: button === undefined ? undefined : text(button), modifiers: held && array(held.map(text)) };
  return on(page, step, [
    step.type === 'double_click' ? 'dblclick' : 'click',
    ...(button || held ? [object(options)] : []),
  ]);
}

function press(step: StepOf<'press' | 'submit'>, { page }: Printing): Code | undefined {
  const key = text(keyNames(step).join('+'));
  return step.target ? on(page, step, ['press', key]) : chain(word(page), [['keyboard.press', key]]);
}

function expectHas(page: string, step: HasStep, helpers: Helpers): Doc {
  if (step.selector === 'title' && step.text !== undefined) {
    const title = step.exact || !step.text ? text(step.text) : regex(escapeRegex(step.text));
    return expectation(page, step, [], ['toHaveTitle', title], step.type === 'refute_has');
  }
  return step.value === undefined ? expectMatches(page, step) : expectValue(page, step, text(step.value), helpers);
}

function expectValue(page: string, step: HasStep, value: Code, helpers: Helpers): Doc {
  const candidates = candidatesOf(page, step);
  if (assertsOnOne(step)) return expectation(page, step, candidates, ['toHaveValue', value]);
  const values = use(helpers, 'valuesOf', chain(word(page), candidates));
  return wait(chain(values, [[step.type === 'refute_has' ? 'not.toContain' : 'toContain', value]]));
}

function expectMatches(page: string, step: HasStep): Doc {
  const refutes = step.type === 'refute_has';
  const candidates = candidatesOf(page, step);
  const wanted = assertedText(step, 'domText');
  if (assertsOnOne(step) && wanted && step.count === undefined)
    return expectation(page, step, candidates, [step.exact ? 'toHaveText' : 'toContainText', text(wanted)]);
  const matches = [...candidates, ...textFilter(step)];
  const count: Link = ['toHaveCount', word(String(step.count ?? 0))];
  return expectation(page, step, matches, count, step.count === undefined ? !refutes : refutes);
}

/** Playwright's matchers for a text or a value want exactly one element. */
function assertsOnOne(step: HasStep): boolean {
  return step.type === 'assert_has' && (step.at !== undefined || /^#[\w-]+$/.test(assertedCss(step)));
}

function expectation(page: string, step: HasStep, subject: Link[], [name, ...args]: Link, negated = false): Doc {
  const matcher: Link = [negated ? `not.${name}` : name, ...args, ...timeoutOf(step)];
  return wait(chain(call('expect', chain(word(page), subject)), [matcher]));
}

function expectPath(page: string, step: Pick<PathStep, 'type' | 'path' | 'query' | 'timeout'>, helpers: Helpers): Doc {
  const path = step.path.includes('*') ? regex(pathRegex(step.path)) : text(step.path);
  const query = step.query ? [text(new URLSearchParams(toPairs(step.query)).toString())] : [];
  const matcher = step.type === 'refute_path' ? 'not.toHaveURL' : 'toHaveURL';
  return wait(chain(call('expect', word(page)), [[matcher, use(helpers, 'path', path, ...query), ...timeoutOf(step)]]));
}

function timeoutOf({ timeout = 0 }: { timeout?: number }): Code[] {
  return timeout > DEFAULT_TIMEOUT_MS ? [object({ timeout: word(String(timeout)) })] : [];
}

export function valueOf(value: Value): Code {
  return isSecret(value) ? word(secretName(value.$secret)) : text(value);
}

function oneOrMany(values: string[]): Code {
  return values.length === 1 ? text(values[0] ?? '') : array(values.map(text));
}

function use(helpers: Helpers, name: HelperName, ...args: Code[]): Code {
  helpers.add(name);
  return call(name, ...args);
}

function helperName(helpers: Helpers, name: HelperName): Code {
  helpers.add(name);
  return word(name);
}

function wait(code: Code): Doc {
  return statement('await ', code);
}
