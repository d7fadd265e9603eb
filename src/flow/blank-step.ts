import { newId } from '../common/new-id';
import type { Step, StepType } from './step';
import { pageAfter } from './step-kinds';
import type { Target } from './target';

const target: Target = { name: '', locator: { kind: 'typed', text: '' } };

/** Each kind of step that the user can write: its name in a menu, and what it starts with. */
export const BLANK_STEPS: Record<StepType, [label: string, fields?: Partial<Step>]> = {
  assert_has: ['Expect an element', { selector: '' }],
  refute_has: ['Expect no element', { selector: '' }],
  assert_path: ['Expect a path', { path: '/' }],
  refute_path: ['Expect another path', { path: '/' }],
  visit: ['Visit', { path: '/' }],
  click_link: ['Click a link', { target }],
  click_button: ['Click a button', { target }],
  click: ['Click another element', { target }],
  double_click: ['Double-click', { target }],
  right_click: ['Right-click', { target }],
  middle_click: ['Middle-click', { target }],
  fill_in: ['Fill in', { target, value: '' }],
  select: ['Select', { target, options: [] }],
  check: ['Check', { target }],
  uncheck: ['Uncheck', { target }],
  choose: ['Choose', { target }],
  upload: ['Upload', { target, files: [] }],
  submit: ['Submit the form'],
  press: ['Press a key', { key: 'Enter' }],
  paste: ['Paste, for a script', { target, value: '' }],
  focus: ['Focus', { target }],
  blur: ['Leave a field', { target }],
  hover: ['Hover', { target }],
  drag: ['Drag', { target, to: target }],
  scroll: ['Scroll the page', { top: 0 }],
  back: ['Go back'],
  forward: ['Go forward'],
  reload: ['Reload'],
  reconnect: ['Reconnect the socket'],
  open_browser: ['Open the page in a browser'],
};

/** A step to follow `previous`: by the same user, in the same tab, on the page where that one ended. */
export function blankStep(type: StepType, previous?: Step): Step {
  const page = previous && pageAfter(previous);
  return { id: newId(), type, session: previous?.session, tab: previous?.tab, page, ...BLANK_STEPS[type][1] } as Step;
}
