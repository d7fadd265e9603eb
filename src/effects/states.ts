import { isField, unique } from '../locate/dom';
import type { Changes } from './changes';
import type { State } from './effect';
import type { Scene } from './scene';

/** The surest signs first. A `class` is none: it changes with every new design. */
const STATES = [
  /^aria-(?:pressed|checked|selected|expanded|current|sort)$/,
  /^(?:checked|open|disabled|hidden)$/,
  /^data-(?!phx-|csrf|to$|confirm$)[a-z-]+$/,
  /^value$/,
  /^(?:aria-label|aria-valuenow|title|alt)$/,
];

export function isFlag(name: string): boolean {
  return STATES[1]?.test(name) === true;
}

/** The attributes that have changed and that tell how an element is, best first. */
export function changedStates({ was }: Changes, scene: Scene): State[] {
  const rank = ({ name }: State): number => STATES.findIndex((pattern) => pattern.test(name));
  const states = [...was].flatMap(([element, old]) =>
    unique([...element.getAttributeNames(), ...old.getAttributeNames()])
      .filter((name) => element.getAttribute(name) !== old.getAttribute(name))
      .map((name) => ({ element, name, value: element.getAttribute(name) })),
  );
  // Of two tabs, the one that is now chosen says more than the one that no longer is.
  const isOff = ({ value }: State): number => Number(value === null || value === 'false');
  return states
    .filter((state) => rank(state) >= 0 && isSteady(state, scene) && !isEcho(state, scene))
    .sort((one, other) => rank(one) - rank(other) || isOff(one) - isOff(other));
}

function isSteady({ element, name, value }: State, { after }: Scene): boolean {
  return !value || isFlag(name) || name === 'aria-valuenow' || after.ids.isStable(element, name);
}

/** A form that renders back what it was sent shows nothing of what the server did with it. A hidden field that a click in a row has changed does. */
function isEcho({ element, name }: State, { field, entered, actedOn }: Scene): boolean {
  if (name === 'value') return !element.matches('[type=hidden]') || !actedOn || Boolean(field ?? entered);
  return field !== undefined && name === 'checked' && isField(element);
}
