import { isStandardCss } from '../common/css';
import { barePath } from '../flow/paths';
import type { RecordSettings } from '../flow/settings';
import type { HasOptions } from '../flow/step';
import type { Target } from '../flow/target';
import { browserFacts } from '../locate/browser-facts';
import { type Assertion, assertionCall } from '../locate/calls';
import { searchIn, seeFromTop } from '../locate/describe-target';
import { isField } from '../locate/dom';
import { predict } from '../locate/phoenix-test/predict';
import { elementText } from '../locate/phoenix-test/text';
import { uniqueSelector } from '../locate/routes';
import type { TestView } from '../locate/test-view';
import { appearedTexts } from './appeared-texts';
import { type Attempt, type Change, type Comparison, type Entered, SCORE } from './change';
import { holds } from './holds';
import { fieldOptions } from './offers';
import { pathOptions } from './path';
import { savedValues } from './saved-values';
import { silentChanges } from './silent-changes';
import { vanishedTexts } from './vanished-texts';

const MAX_SUGGESTIONS = 2;
const MAX_TRIES = 30;
/** A second assertion must earn its place. */
const MIN_SECOND_SCORE = SCORE.path;

/** What is left of a page once another document has replaced it. */
export interface Digest {
  path: string;
  text: string;
}

export interface Circumstances {
  before: TestView | Digest;
  after: TestView;
  typed: string[];
  /** Refutations of the row that the step acted on. Each failed before the step. */
  ownRow: HasOptions[];
  /** The step's own element, as it was. */
  target?: Target;
  entered?: Entered;
  /** The record ids that the step sent. */
  sentIds?: string[];
  /** A field whose change is all that its form does, so that the server's echo of its value is the effect. */
  echoed?: Element;
  /** The step only filled in a field, so what vanished says little. */
  filling: boolean;
  /** Another LiveView or document has taken the page's place. */
  moved: boolean;
  settings: RecordSettings;
  /** Rules out an assertion, such as one whose text holds a secret. */
  allows?: (assertion: Assertion) => boolean;
}

export function digestOf(view: TestView): Digest {
  return { path: view.path, text: elementText(view.page.root) };
}

/** The one or two assertions that best show a step's effect. Each fails before the step and passes after it. */
export function suggestAssertions(circumstances: Circumstances): Assertion[] {
  const { before, after, typed, moved, settings, ownRow, target, entered, filling } = circumstances;
  const stayed = barePath(before.path) === barePath(after.path);
  const comparison: Comparison = {
    before: 'page' in before ? searchIn(before.page, before, settings) : undefined,
    beforeText: 'text' in before ? before.text : '',
    after: searchIn(after.page, after, settings),
    moved,
    requeried: stayed && before.path !== after.path,
    typed,
    entered,
    ownText: target?.row?.text ?? target?.record,
    hasStrangers: hasStrangers(circumstances),
    sentIds: circumstances.sentIds ?? [],
  };
  const changes: Change[] = [
    ...appearedTexts(comparison),
    ...savedValues(comparison),
    ...(stayed
      ? [{ type: 'refute_has' as const, score: SCORE.ownRowGone, subject: 'gone', attempts: () => ownRow }]
      : []),
    ...vanishedTexts(comparison, filling),
    ...(filling ? echo(circumstances) : silentChanges(comparison)),
    ...(stayed && !filling ? ownElementGone(circumstances) : []),
  ];

  const path = pathAssertion(circumstances);
  const chosen = path ? [{ score: SCORE.path, subject: 'path' as Change['subject'], assertion: path }] : [];
  const ranked = changes.sort((one, other) => other.score - one.score);
  // The kinds that rank last are few, and must not be crowded out by a page full of unusable text.
  for (const change of ranked.filter(
    ({ subject }, index) => index < MAX_TRIES || subject === 'gone' || subject === 'silent',
  )) {
    const better = chosen.filter(({ score }) => score >= change.score).length;
    // The path after a patch, or with another query, is the link's own doing, and shows nothing of the server's.
    const isShown = chosen.some(
      ({ subject, score }) => score >= change.score && (subject !== 'path' || (moved && !comparison.requeried)),
    );
    const least = isShown ? MIN_SECOND_SCORE : better > 0 ? SCORE.textGone : -Infinity;
    if (better >= MAX_SUGGESTIONS) break;
    if (change.score < least && !(change.backsFlash && chosen[0]?.score === SCORE.flash && !moved)) continue;
    if (chosen.some(({ subject, score }) => subject === change.subject || score === change.score)) continue;
    const assertion = firstTelling(change, circumstances);
    if (assertion) chosen.push({ ...change, assertion });
  }
  const best = chosen.sort((one, other) => other.score - one.score).slice(0, MAX_SUGGESTIONS);
  return best.map(({ assertion }) => assertion).sort((one, other) => Number('path' in other) - Number('path' in one));
}

function hasStrangers({ target, typed, after }: Circumstances): boolean {
  const isTyped = (text: string): boolean => typed.some((value) => /\p{L}{2}/u.test(value) && text.includes(value));
  if (!target?.row?.record || !isTyped(target.row.text)) return false;
  return [...after.browser.querySelectorAll(target.row.css)].some(
    (row) => /\d/.test(row.outerHTML) && !isTyped(elementText(row)),
  );
}

function echo({ echoed, after, settings }: Circumstances): Change[] {
  const seen = echoed?.isConnected ? seeFromTop(echoed, after) : {};
  const element = seen.place ? undefined : seen.element;
  if (!echoed || !element || !isField(echoed)) return [];
  const attempts = (): Attempt[] => {
    const selector = uniqueSelector(element, searchIn(after.page, after, settings));
    return selector
      ? fieldOptions(echoed, selector).flatMap(([, ...all]) => all.map((each) => ({ ...each, element })))
      : [];
  };
  return [{ type: 'assert_has', score: SCORE.state, subject: 'silent', attempts }];
}

function ownElementGone({ target }: Circumstances): Change[] {
  if (!target?.serverCss || target.views) return [];
  const attempt = { selector: target.serverCss, css: target.css };
  return [{ type: 'refute_has', score: SCORE.ownElementGone, subject: 'gone', attempts: () => [attempt] }];
}

function pathAssertion({ before, after, allows }: Circumstances): Assertion | undefined {
  const { path, query } = pathOptions(after.path, after.ids);
  const wasFalse = (assertion: Assertion): boolean =>
    predict({ ...after.page, path: before.path }, assertionCall(assertion)).kind === 'fail';
  const attempts: Assertion[] = [
    { type: 'assert_path', path },
    { type: 'assert_path', path, query },
  ];
  return attempts.find((assertion) => wasFalse(assertion) && holds(assertion, after) && allows?.(assertion) !== false);
}

function firstTelling(change: Change, { before, after, settings, allows }: Circumstances): Assertion | undefined {
  for (const { element, state = '', css, ...options } of change.attempts()) {
    const assertion = { type: change.type, ...options, row: change.row };
    if (!holds(assertion, after) || allows?.(assertion) === false) continue;
    const wasFalse =
      'page' in before
        ? predict(before.page, assertionCall(assertion)).kind === 'fail'
        : change.type === 'refute_has' || change.isSaved || !before.text.includes(options.text ?? '');
    if (!wasFalse) continue;
    if (isStandardCss(options.selector)) return assertion;
    const shown = element && after.page.root.contains(element) ? after.inBrowser(element) : undefined;
    return { ...assertion, css: shown ? browserFacts(shown, after.ids, settings).css + state : css };
  }
  return undefined;
}
