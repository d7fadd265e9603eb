import { keyNames } from '../../../flow/keys';
import { isSecret } from '../../../secrets/stand-ins';
import type { Value } from '../../../flow/sent-event';
import type { ActionStep, StepOf } from '../../../flow/step';
import { byType, type ByType, targetOf } from '../../../flow/step-kinds';
import type { Problem } from '../../../flow/target';
import * as ex from '../elixir';
import type { Outcome } from '../ex-unit/outcome';
import type { Report } from '../../target';
import * as scripts from './scripts';
import { NO_WAY } from './ways';

// What Wallaby and Hound share, since both speak WebDriver.

/** Each key's atom in both libraries, and its character in the protocol. */
const KEYS = new Map<string, [atom: string, code: number]>([
  ['Backspace', ['backspace', 0xe003]],
  ['Tab', ['tab', 0xe004]],
  ['Enter', ['enter', 0xe007]],
  ['Shift', ['shift', 0xe008]],
  ['Control', ['control', 0xe009]],
  ['Alt', ['alt', 0xe00a]],
  ['Escape', ['escape', 0xe00c]],
  ['PageUp', ['pageup', 0xe00e]],
  ['PageDown', ['pagedown', 0xe00f]],
  ['End', ['end', 0xe010]],
  ['Home', ['home', 0xe011]],
  ['ArrowLeft', ['left_arrow', 0xe012]],
  ['ArrowUp', ['up_arrow', 0xe013]],
  ['ArrowRight', ['right_arrow', 0xe014]],
  ['ArrowDown', ['down_arrow', 0xe015]],
  ['Insert', ['insert', 0xe016]],
  ['Delete', ['delete', 0xe017]],
  ['Meta', ['command', 0xe03d]],
]);
const F1 = 0xe031;
/** WebDriver takes these for keys, or cannot type them. */
const UNTYPABLE = /[\p{Co}\p{Cs}\u{10000}-\u{10FFFF}]|(?!\n)\p{Cc}/u;

export const NO_DRAG: Problem = { reason: "WebDriver's mouse does not start the browser's drag and drop." };
export const NO_SHADOW: Problem = { reason: 'The element is inside a shadow root, which this library cannot enter.' };

export interface Key {
  atom?: string;
  character: string;
}

/** The modifiers, then the key. */
export function keysOf(step: StepOf<'press' | 'submit'>): Outcome<Key> {
  const names = keyNames(step);
  const keys = names.map((name): Key | undefined => {
    const [atom, code] = KEYS.get(name) ?? [
      undefined,
      /^F([1-9]|1[0-2])$/.test(name) ? F1 + Number(name.slice(1)) - 1 : 0,
    ];
    return code ? { atom, character: String.fromCharCode(code) } : name.length === 1 ? { character: name } : undefined;
  });
  return keys.every((key) => key !== undefined) ? keys : { reason: 'WebDriver has no code for this key.' };
}

interface Script {
  reason: string;
  /** Given the code for the step's element, or for the body where it has none. */
  make: (element: string) => string;
  argument?: Value;
}

const always = (reason: string, make: Script['make']): Script => ({ reason, make });
const withKeys = (step: StepOf<'click' | 'double_click'>): Script | undefined =>
  step.modifiers &&
  always('WebDriver cannot hold a key through a click', (element) => scripts.clickScript(element, step));
const focusing = ({ type }: StepOf<'focus'>): Script =>
  always(`WebDriver has no ${type} command`, (element) => `${element}.${type}()`);

const SCRIPTS: Partial<ByType<ActionStep, Script | undefined>> = {
  reconnect: () => always('WebDriver cannot drop a socket', () => `return ${scripts.RECONNECT}`),
  focus: focusing,
  blur: focusing,
  scroll: ({ target, top }) =>
    always('WebDriver cannot scroll', (element) => scripts.scrollScript(target && element, top)),
  click: withKeys,
  click_link: withKeys,
  click_button: withKeys,
  double_click: withKeys,
  right_click: withKeys,
  middle_click: withKeys,
  paste: (step) => ({
    reason: 'WebDriver has no clipboard',
    make: (element) => scripts.pasteScript(element, 'arguments[0]', step),
    argument: step.value,
  }),
  fill_in(step) {
    const isUntypable = scripts.isPicker(step) || (!isSecret(step.value) && UNTYPABLE.test(step.value));
    const reason =
      scripts.whyScripted(step) ?? (isUntypable ? 'WebDriver cannot type this value in every browser' : undefined);
    if (!reason) return undefined;
    return { reason, make: (element) => scripts.fillScript(element, 'arguments[0]', step), argument: step.value };
  },
  select(step) {
    const isSeveral = step.options.length !== 1 || step.field?.type === 'select-multiple';
    const reason = scripts.whyScripted(step) ?? (isSeveral ? 'A click on an option only toggles it' : undefined);
    return reason === undefined ? undefined : always(reason, (element) => scripts.selectScript(element, step));
  },
};

/** A library's own code for each step that WebDriver may have a command for. */
export type Commands<Code> = Omit<
  ByType<ActionStep, Outcome<Code>, [Report]>,
  'visit' | 'reconnect' | 'focus' | 'blur' | 'scroll' | 'paste'
>;

/** A call of `execute_script` where WebDriver has no command for the step, and the library's own code elsewhere. */
export function commandOrScript<Code>(
  commands: Commands<Code>,
  step: ActionStep,
  report: Report,
): Outcome<Code | ex.Call> {
  const script = step.type in SCRIPTS ? byType(SCRIPTS as ByType<ActionStep, Script | undefined>, step) : undefined;
  return script
    ? executing(step, script, report)
    : byType(commands as ByType<ActionStep, Outcome<Code>, [Report]>, step, report);
}

export function executing(step: ActionStep, { reason, make, argument }: Script, report: Report): Outcome<ex.Call> {
  const target = targetOf(step);
  const element = target ? scripts.elementScript(step, target) : 'document.body';
  if (!element) return NO_WAY;
  report.workaround(step, { reason: `${reason}, so a script does it.` });
  const args = argument === undefined ? [] : [ex.list([ex.json(argument)])];
  return [ex.call('execute_script', [ex.string(make(element)), ...args])];
}
