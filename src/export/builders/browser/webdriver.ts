import { keyNames } from '../../../flow/keys';
import { isSecret } from '../../../secrets/stand-ins';
import type { ActionStep, StepOf } from '../../../flow/step';
import type { Problem, Target } from '../../../flow/target';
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

/** The arguments of `execute_script`, for a step that WebDriver has no command for. Undefined for any other. */
export function scriptFor(step: ActionStep, report: Report): Outcome<ex.Expr> | undefined {
  const run = (reason: string, script: string, ...args: ex.Expr[]): ex.Expr[] => {
    report.workaround(step, { reason: `${reason}, so a script does it.` });
    return [ex.string(script), ...(args.length > 0 ? [ex.list(args)] : [])];
  };
  const on = (target: Target, make: (element: string) => ex.Expr[]): Outcome<ex.Expr> => {
    const element = scripts.elementScript(step, target);
    return element ? make(element) : NO_WAY;
  };
  switch (step.type) {
    case 'reconnect':
      return run('WebDriver cannot drop a socket', `return ${scripts.RECONNECT}`);
    case 'focus':
    case 'blur':
      return on(step.target, (element) => run(`WebDriver has no ${step.type} command`, `${element}.${step.type}()`));
    case 'scroll': {
      const scroll = (element?: string): ex.Expr[] =>
        run('WebDriver cannot scroll', scripts.scrollScript(element, step.top));
      return step.target ? on(step.target, scroll) : scroll();
    }
    case 'fill_in':
      if (!scripts.isPicker(step) && (isSecret(step.value) || !UNTYPABLE.test(step.value))) return undefined;
      return on(step.target, (element) =>
        run(
          'WebDriver cannot type this value in every browser',
          scripts.fillScript(element, 'arguments[0]', step),
          ex.json(step.value),
        ),
      );
    case 'select':
      if (step.options.length === 1 && step.field?.type !== 'select-multiple') return undefined;
      return on(step.target, (element) =>
        run('A click on an option only toggles it', scripts.selectScript(element, step)),
      );
    default:
      return undefined;
  }
}
