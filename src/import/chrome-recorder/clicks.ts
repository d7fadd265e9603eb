import type { Problem } from '../../flow/target';
import { clickedControl, type Described, describeSelectors, importTarget } from './import-target';
import { type Converted, heldKeys, type Of, type State } from './state';

export const ONLY_XPATH = 'it has only an XPath selector. Record it again with CSS selectors turned on.';

const BY_BUTTON = new Map([
  ['secondary', 'right_click'],
  ['auxiliary', 'middle_click'],
]);
const BY_TAG = new Map([
  ['a', 'click_link'],
  ['button', 'click_button'],
]);
const UNKNOWN_KIND: Problem = {
  reason:
    'The recording does not say whether the element is a link, a button, a box or something else, and each takes another call.',
  fix: 'choose what it is in the editor, or record the step with Plume',
};

export function convertClick(step: Of<'click' | 'doubleClick' | 'hover'>, state: State): Converted {
  const element = clickedControl(withoutSecrets(describeSelectors(step.selectors), state));
  const type = typeOf(step, element);
  if (!type) return `Plume has no ${JSON.stringify(step.button)} click.`;
  const target = importTarget(element, false, type === 'click' ? UNKNOWN_KIND : undefined);
  return target ? [{ type, target, modifiers: type === 'hover' ? undefined : heldKeys(state) }] : ONLY_XPATH;
}

function typeOf(
  { type, button = 'primary' }: Of<'click' | 'doubleClick' | 'hover'>,
  { tag = '' }: Described,
): string | undefined {
  if (type === 'hover') return type;
  if (button !== 'primary') return BY_BUTTON.get(button);
  return type === 'doubleClick' ? 'double_click' : (BY_TAG.get(tag) ?? 'click');
}

/** The text selector of a field is its value. */
function withoutSecrets(described: Described, { secrets }: State): Described {
  const { text } = described;
  const isTyped = text && [...secrets.values()].flat().some((secret) => secret.startsWith(text));
  return isTyped ? { ...described, text: undefined } : described;
}
