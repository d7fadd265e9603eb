import type { Doc } from 'prettier';
import { escapeRegex } from '../../../common/escape-regex';
import { keyNames } from '../../../flow/keys';
import { toPairs } from '../../../flow/params';
import { pathnameOf, pathRegex } from '../../../flow/paths';
import { isSecret, secretVariable } from '../../../secrets/stand-ins';
import type { Value } from '../../../flow/sent-event';
import { stepSentence } from '../../../flow/sentence';
import type { ActionStep, HasStep, PathStep, Step } from '../../../flow/step';
import { isAction } from '../../../flow/step-kinds';
import type { Target } from '../../../flow/target';
import { assertedCss, assertedText } from '../../builders/browser/css';
import type { Move, Seat } from '../../builders/browser/plan';
import { LEAVE_FIELD, RECONNECT } from '../../builders/browser/scripts';
import { checkVisit } from '../../builders/browser/setup';
import { NO_WAY } from '../../builders/browser/ways';
import { fixturePath } from '../../fixtures';
import type { Report } from '../../target';
import type { HelperName } from './helpers';
import { candidatesOf, locatorOf, textFilter } from './locators';
import { array, call, chain, type Code, comment, type Link, object, regex, statement, text, word } from './typescript';

const HISTORY = { back: 'goBack', forward: 'goForward', reload: 'reload' };
const DEFAULT_TIMEOUT_MS = 5000;

/** What a file must define for the statements printed so far. */
type Helpers = Set<HelperName>;

export function pageName({ user, tab }: Seat): string {
  return (user > 0 ? `user${user + 1}` : 'page') + (tab > 0 ? `Tab${tab + 1}` : '');
}

export function secretName(name: string): string {
  return secretVariable(name.replace(/\W/g, '_'));
}

export function printMove(move: Move, report: Report, helpers: Helpers): Doc[] {
  const { seat, step } = move;
  const page = pageName(seat);
  if (move.kind === 'arrive') return [expectPath(page, { type: 'assert_path', path: move.path }, helpers)];
  if (move.kind === 'leave') return [wait(chain(word(page), [['evaluate', text(LEAVE_FIELD)]]))];
  if (move.kind === 'settle') return [wait(use(helpers, 'settled', word(page)))];
  if (move.kind === 'open') {
    const opener = seat.tab > 0 ? `${pageName({ ...seat, tab: 0 })}.context()` : 'browser';
    return [`const ${page} = await ${opener}.newPage();`];
  }
  if (move.kind === 'remember') return [`const earlierUrl${move.slot + 1} = ${page}.url();`];
  if (move.recalls !== undefined) return [`await ${page}.goto(earlierUrl${move.recalls + 1});`];
  if (step.type === 'open_browser') return [`await ${page}.pause();`];
  if (!isAction(step)) return ['selector' in step ? expectHas(page, step, helpers) : expectPath(page, step, helpers)];
  if (step.type === 'visit') checkVisit(report, step);
  if (step.type === 'scroll' && step.target) helpers.add('scrollElement');
  const action = actionOf(page, step);
  if (!action) {
    report.refuse(step, NO_WAY);
    return [comment(`Cannot run: ${stepSentence(step)}. ${NO_WAY.reason}`, 1)];
  }
  return [
    ...beforeAction(page, step, helpers),
    ...awaitEffect(page, step, wait(chain(word(page), action)), move.opens),
  ];
}

function beforeAction(page: string, { dialog }: ActionStep, helpers: Helpers): Doc[] {
  if (!dialog) return [];
  const answer =
    dialog.accepted && dialog.answer !== undefined ? valueOf(dialog.answer) : word(String(dialog.accepted));
  return [statement('', use(helpers, 'answerDialog', word(page), answer))];
}

/** A new tab, or a load that keeps the address, must be listened for before the action. */
function awaitEffect(page: string, step: ActionStep, action: Doc, opens: Seat | undefined): Doc[] {
  if (opens) {
    const tab = pageName(opens);
    return [
      `const ${tab}Opens = ${page}.waitForEvent("popup");`,
      action,
      `const ${tab} = await ${tab}Opens;`,
      `await ${tab}.waitForLoadState();`,
    ];
  }
  return reloadsInPlace(step) ? [`loaded = ${page}.waitForEvent("load");`, action, 'await loaded;'] : [action];
}

export function reloadsInPlace(step: Step): boolean {
  if (!('target' in step) || step.lands?.by !== 'load' || !step.page) return false;
  return pathnameOf(step.page) === pathnameOf(step.lands);
}

function actionOf(page: string, step: ActionStep): Link[] | undefined {
  const on = (target: Target | undefined, link: Link): Link[] | undefined => {
    const locator = target && locatorOf(page, step, target);
    return locator && [...locator, link];
  };
  switch (step.type) {
    case 'visit':
      return [['goto', text(step.path)]];
    case 'back':
    case 'forward':
    case 'reload':
      return [[HISTORY[step.type]]];
    case 'reconnect':
      return [['evaluate', text(RECONNECT)]];
    case 'fill_in':
      return on(step.target, ['fill', valueOf(step.value)]);
    case 'select':
      return on(step.target, ['selectOption', oneOrMany(step.options.map((option) => option.text))]);
    case 'upload':
      return on(step.target, ['setInputFiles', oneOrMany(step.files.map(fixturePath))]);
    case 'submit':
    case 'press': {
      const key = text(keyNames(step).join('+'));
      return step.target ? on(step.target, ['press', key]) : [['keyboard.press', key]];
    }
    case 'scroll':
      if (!step.target) return [['evaluate', text(`scrollTo(0, ${step.top})`)]];
      return on(step.target, ['evaluate', word('scrollElement'), word(String(step.top))]);
    case 'drag': {
      const to = locatorOf(page, step, step.to);
      return to && on(step.target, ['dragTo', chain(word(page), to)]);
    }
    case 'choose':
      return on(step.target, ['check']);
    case 'click_link':
    case 'click_button':
      return on(step.target, ['click']);
    default:
      return on(step.target, [step.type]);
  }
}

function expectHas(page: string, step: HasStep, helpers: Helpers): Doc {
  const refutes = step.type === 'refute_has';
  const expect = (links: Link[], [name, ...args]: Link, negated = false): Doc =>
    wait(
      chain(call('expect', chain(word(page), links)), [[negated ? `not.${name}` : name, ...args, ...timeoutOf(step)]]),
    );
  if (step.selector === 'title' && step.text !== undefined) {
    return expect(
      [],
      ['toHaveTitle', step.exact || !step.text ? text(step.text) : regex(escapeRegex(step.text))],
      refutes,
    );
  }
  const candidates = candidatesOf(page, step);
  const isSingle = step.at !== undefined || /^#[\w-]+$/.test(assertedCss(step));
  const wanted = assertedText(step, 'domText');
  if (step.value !== undefined) {
    if (isSingle && !refutes) return expect(candidates, ['toHaveValue', text(step.value)]);
    const values = use(helpers, 'valuesOf', chain(word(page), candidates));
    return wait(chain(values, [[refutes ? 'not.toContain' : 'toContain', text(step.value)]]));
  }
  if (isSingle && wanted && !refutes && step.count === undefined) {
    return expect(candidates, [step.exact ? 'toHaveText' : 'toContainText', text(wanted)]);
  }
  const matches = [...candidates, ...textFilter(step)];
  if (step.count !== undefined) return expect(matches, ['toHaveCount', word(String(step.count))], refutes);
  return expect(matches, ['toHaveCount', word('0')], !refutes);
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

function valueOf(value: Value): Code {
  return isSecret(value) ? word(secretName(value.$secret)) : text(value);
}

function oneOrMany(values: string[]): Code {
  return values.length === 1 ? text(values[0] ?? '') : array(values.map(text));
}

function use(helpers: Helpers, name: HelperName, ...args: Code[]): Code {
  helpers.add(name);
  return call(name, ...args);
}

function wait(code: Code): Doc {
  return statement('await ', code);
}
