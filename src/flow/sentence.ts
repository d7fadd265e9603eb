import { keysText } from './keys';
import { hasPart, pathPart } from './assertion-sentence';
import { code, flatten, type Part, type Phrase, quoted } from './phrases';
import { isSecret } from '../secrets/stand-ins';
import type { Value } from './sent-event';
import type { ActionStep, Step } from './step';
import { isAction } from './step-kinds';
import type { Target } from './target';

/** The step in words, on one line: `Fill in "Name" with "Widget"`. It holds page text, so show it only as text. */
export function stepSentence(step: Step): string {
  return stepPhrases(step)
    .map((phrase) => phrase.text)
    .join('');
}

export function stepPhrases(step: Step): Phrase[] {
  return flatten([
    mainPart(step),
    isAction(step) && dialogPart(step),
    step.session !== undefined && [' as ', quoted(step.session)],
    step.tab !== undefined && ` in tab ${step.tab}`,
  ]);
}

function mainPart(step: Step): Part {
  switch (step.type) {
    case 'visit':
      return ['Visit ', code(step.path)];
    case 'back':
    case 'forward':
      return [`Go ${step.type}`, step.lands && [' to ', code(step.lands.pattern ?? step.lands.path)]];
    case 'reload':
      return 'Reload the page';
    case 'click_link':
      return ['Click link ', named(step.target)];
    case 'click_button':
      return ['Click button ', named(step.target)];
    case 'click':
      return ['Click ', named(step.target)];
    case 'fill_in':
      return step.value === ''
        ? ['Clear ', named(step.target)]
        : ['Fill in ', named(step.target), ' with ', value(step.value)];
    case 'select':
      return ['Select ', list(step.options.map((option) => option.text)), ' from ', named(step.target)];
    case 'check':
      return ['Check ', named(step.target)];
    case 'uncheck':
      return ['Uncheck ', named(step.target)];
    case 'choose':
      return ['Choose ', named(step.target)];
    case 'upload':
      return ['Upload ', list(step.files), ' to ', named(step.target)];
    case 'submit':
      return step.target ? ['Submit with Enter in ', named(step.target)] : 'Submit the form';
    case 'press': {
      const keys = keysText(step);
      return ['Press ', code(keys), step.target && [' in ', named(step.target)]];
    }
    case 'focus':
      return ['Focus ', named(step.target)];
    case 'blur':
      return ['Leave ', named(step.target)];
    case 'hover':
      return ['Hover over ', named(step.target)];
    case 'scroll':
      return ['Scroll ', step.target ? named(step.target) : 'the page', ` to ${Math.round(step.top)} px`];
    case 'drag':
      return ['Drag ', named(step.target), ' to ', named(step.to)];
    case 'reconnect':
      return 'Drop the socket and reconnect';
    case 'open_browser':
      return 'Open the page in a browser';
    case 'assert_has':
    case 'refute_has':
      return hasPart(step);
    case 'assert_path':
    case 'refute_path':
      return pathPart(step);
  }
}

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
