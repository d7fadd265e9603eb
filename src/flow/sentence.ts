import { keysText } from './keys';
import { hasPart, pathPart } from './assertion-sentence';
import { code, flatten, type Part, type Phrase, quoted } from './phrases';
import { formattedHtml } from './rich-text';
import { isSecret } from '../secrets/stand-ins';
import type { Value } from './sent-event';
import type { ActionStep, Step, StepOf } from './step';
import { byType, type ByType, isAction } from './step-kinds';
import type { Target } from './target';

/** The step in words, on one line: `Fill in "Name" with "Widget"`. It holds page text, so show it only as text. */
export function stepSentence(step: Step): string {
  return stepPhrases(step)
    .map((phrase) => phrase.text)
    .join('');
}

export function stepPhrases(step: Step): Phrase[] {
  return flatten([
    byType(MAIN_PARTS, step),
    isAction(step) && dialogPart(step),
    step.session !== undefined && [' as ', quoted(step.session)],
    step.tab !== undefined && ` in tab ${step.tab}`,
  ]);
}

const on =
  (verb: string) =>
  (step: { target: Target }): Part => [verb, named(step.target)];
const click =
  (verb: string) =>
  ({ target, modifiers }: StepOf<'click' | 'double_click'>): Part => [
    [verb, named(target)],
    modifiers && [' with ', code(modifiers.join('+'))],
  ];
const traverse = ({ type, lands }: StepOf<'back'>): Part => [
  `Go ${type}`,
  lands && [' to ', code(lands.pattern ?? lands.path)],
];

const MAIN_PARTS: ByType<Step, Part> = {
  visit: ({ path }) => ['Visit ', code(path)],
  back: traverse,
  forward: traverse,
  reload: () => 'Reload the page',
  click_link: click('Click link '),
  click_button: click('Click button '),
  click: click('Click '),
  double_click: click('Double-click '),
  right_click: click('Right-click '),
  middle_click: click('Middle-click '),
  fill_in: (step) =>
    step.value === ''
      ? ['Clear ', named(step.target)]
      : ['Fill in ', named(step.target), ' with ', value(step.value), formattedHtml(step) && ', formatted'],
  select: ({ options, target }) => ['Select ', list(options.map((option) => option.text)), ' from ', named(target)],
  check: on('Check '),
  uncheck: on('Uncheck '),
  choose: on('Choose '),
  upload: ({ files, target }) => ['Upload ', list(files), ' to ', named(target)],
  submit: ({ target }) => (target ? ['Submit with Enter in ', named(target)] : 'Submit the form'),
  press: (step) => ['Press ', code(keysText(step)), step.target && [' in ', named(step.target)]],
  paste: (step) => ['Paste ', value(step.value), step.target && [' into ', named(step.target)]],
  focus: on('Focus '),
  blur: on('Leave '),
  hover: on('Hover over '),
  scroll: ({ target, top }) => ['Scroll ', target ? named(target) : 'the page', ` to ${Math.round(top)} px`],
  drag: ({ target, to }) => ['Drag ', named(target), ' to ', named(to)],
  reconnect: () => 'Drop the socket and reconnect',
  open_browser: () => 'Open the page in a browser',
  assert_has: hasPart,
  refute_has: hasPart,
  assert_path: pathPart,
  refute_path: pathPart,
};

function dialogPart({ dialog }: ActionStep): Part {
  if (!dialog) return undefined;
  if (dialog.accepted && dialog.answer !== undefined) return [' and answer ', value(dialog.answer)];
  return [dialog.accepted ? ' and accept ' : ' and dismiss ', quoted(dialog.message)];
}

function named({ name, locator, css, tag, row }: Target): Part {
  const text = name.trim() || locator?.text.trim();
  const element = text ? quoted(text) : code(locator?.selector ?? css ?? tag ?? 'element');
  return [element, row?.inner !== undefined && row.text !== text && [' in row ', quoted(row.text)]];
}

function value(given: Value): Part {
  return isSecret(given) ? ['the secret ', { kind: 'secret', text: given.$secret }] : quoted(given);
}

function list(texts: string[]): Part {
  return texts.length ? texts.map((text, index) => [index > 0 && ', ', quoted(text)]) : 'nothing';
}
