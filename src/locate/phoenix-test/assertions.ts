import { selectedOptions } from './forms';
import { labelledFields } from './labels';
import { inspect } from './own-selector';
import { refuse } from './refusal';
import { find, type Scope } from './scope';
import { elementText, withText } from './text';
import type { HasCall, Prediction } from './types';

const CONTENT_OPTIONS = ['text', 'value', 'selected', 'checked'] as const;
const FILTERS = [...CONTENT_OPTIONS, 'label', 'at'] as const;

export function assertHas(scope: Scope, call: HasCall, liveTitle?: string): Prediction {
  if (call.selector === 'title') return assertTitle(call, scope.driver === 'live' ? liveTitle : staticTitle(scope));
  if (CONTENT_OPTIONS.filter((option) => call[option] !== undefined).length > 1) {
    refuse('other', 'An assertion takes only one of text, value, selected and checked.');
  }
  if (call.label !== undefined && call.text !== undefined) refuse('other', 'An assertion cannot have label and text.');

  const candidates = call.label === undefined ? bySelector(scope, call) : byLabel(scope, call, call.label);
  const matches = withContent(candidates, call);
  // No match is a failure of its own, so `count: 0` never passes.
  const isPresent = matches.length > 0 && (call.count ?? matches.length) === matches.length;
  if (isPresent === (call.call === 'assert_has')) return { kind: 'pass' };
  return refuse(
    'fail',
    describeFailure(call, matches.length),
    matches.length > 0 ? matches : find(scope, call.selector),
  );
}

function bySelector(scope: Scope, call: HasCall): Element[] {
  const candidates = atPosition(find(scope, fullSelector(call)), call.at);
  if (call.at !== undefined && candidates.length > 0 && call.text === undefined && call.selected === undefined) {
    refuse('other', 'PhoenixTest crashes on at: without text: or selected:. An empty text will do.', candidates);
  }
  return candidates;
}

function byLabel(scope: Scope, call: HasCall, label: string): Element[] {
  const labels = withText(atPosition(find(scope, 'label'), call.at), label, call.exact);
  const { fields, isMismatched } = labelledFields(scope, labels, [fullSelector(call)]);
  if (fields.length === 0 && (labels.length > 1 || isMismatched)) {
    refuse(
      'other',
      `PhoenixTest crashes when "${label}" is in several labels, or the wrong one, and no field fits.`,
      labels,
    );
  }
  return fields;
}

function fullSelector({ selector, value, checked }: HasCall): string {
  if (value !== undefined) return `${selector}[value=${inspect(value)}]`;
  if (checked !== undefined) return selector + (checked ? ':checked' : ':not(:checked)');
  return selector;
}

/** Counts from 1. Zero and below count back from the end. */
function atPosition(elements: Element[], at: number | undefined): Element[] {
  if (at === undefined) return elements;
  const element = elements.at(at - 1);
  return element ? [element] : [];
}

function withContent(elements: Element[], { text, exact, selected }: HasCall): Element[] {
  if (text !== undefined) return withText(elements, text, exact);
  if (selected === undefined) return elements;
  return elements.filter(
    (element) => element.localName === 'select' && selectedOptions(element).map(elementText).includes(selected),
  );
}

function describeFailure(call: HasCall, found: number): string {
  const filters = FILTERS.filter((name) => call[name] !== undefined).map(
    (name) => `${name}: ${JSON.stringify(call[name])}`,
  );
  const sought = filters.length > 0 ? `${call.selector} (${filters.join(', ')})` : call.selector;
  if (found === 0) return `Nothing matches ${sought}.`;
  const expected = call.call === 'assert_has' ? `, not ${call.count}` : '';
  return `${found === 1 ? '1 element matches' : `${found} elements match`} ${sought}${expected}.`;
}

/** An svg's title counts too, and with two of them the library sees none. */
function staticTitle(scope: Scope): string | undefined {
  const [title, another] = find(scope, 'title');
  return title && !another ? elementText(title) : undefined;
}

function assertTitle(call: HasCall, title: string | undefined): Prediction {
  const isAssert = call.call === 'assert_has';
  if (titleMatches(call, title) === isAssert) return { kind: 'pass' };
  return refuse('fail', title === undefined ? 'The page has no title.' : `The title is "${title}".`);
}

function titleMatches(call: HasCall, title: string | undefined): boolean {
  if (call.text === undefined) {
    if ([...FILTERS, 'count' as const, 'exact' as const].some((name) => call[name] !== undefined)) {
      refuse('other', 'An assertion on the title takes no options without text.');
    }
    return call.call === 'assert_has' ? Boolean(title) : title !== undefined;
  }
  if (call.exact) return title === call.text;
  if (title === undefined) refuse('other', 'PhoenixTest crashes on title text when the page has no single title.');
  return title.includes(call.text);
}
