import { containsSelector, joinSelectors, tagOf } from '../common/css';
import { newId } from '../common/new-id';
import type { Problem, Target } from '../flow/target';
import type { Assertion, Intent } from '../locate/calls';
import { describeTarget } from '../locate/describe-target';
import { ancestorsOf } from '../locate/dom';
import { elementText } from '../locate/phoenix-test/text';
import type { TestView } from '../locate/test-view';
import type { FormTracker } from './form-tracker';
import type { RecorderHost } from './host';
import type { SecretKeeper } from './secret-keeper';
import type { ServerPage } from './server-page';
import type { Draft, StepLog } from './step-log';
import type { UploadProgress } from './upload-progress';

const STICKY: Problem = {
  reason:
    'The element is in a sticky LiveView, which a test mounts anew, without the state that it had before the navigation.',
};

/** What the parts of one document's recorder share. */
export interface Context {
  host: RecorderHost;
  page: ServerPage;
  steps: StepLog;
  secrets: SecretKeeper;
  forms: FormTracker;
  uploads: UploadProgress;
  /** The drafts that a late event can still belong to. */
  open: {
    key?: Draft;
    blur?: Draft;
    focus?: Draft;
    /** A hover or a scroll, for as long as its DOM event is being handled. */
    motion?: Draft;
    fields: Map<string, Draft>;
    /** What the person last left in each field. */
    typed: WeakMap<Element, string>;
    /** Reads the field being typed in again, since a mask may have rewritten it. */
    syncTyping?: () => void;
    submission?: { form: HTMLFormElement; submitter: Element | null; time: number };
  };
}

export function newDraft(
  { page }: Context,
  kind: Draft['kind'],
  element: Element | undefined,
  describe: Draft['describe'],
): Draft {
  const events = (): [] | undefined => (page.isBlind ? undefined : []);
  return {
    id: newId(),
    kind,
    time: Date.now(),
    element,
    around: kind === 'click' && element ? [element, ...ancestorsOf(element)] : undefined,
    before: page.view(),
    mounts: page.traffic.mounts,
    describe: (draft) => ({ events: events(), ...describe(draft) }),
    suggested: [],
  };
}

/** Makes a draft the person's latest gesture. */
export function begin(
  context: Context,
  kind: Draft['kind'],
  element: Element | undefined,
  describe: Draft['describe'],
): Draft {
  context.page.traffic.noteInput();
  return (context.steps.gesture = newDraft(context, kind, element, describe));
}

/** Describes a draft's element against the page as it was before the draft. */
export function targetFor(context: Context, draft: Draft, element: Element, intent?: Intent): Target {
  const view = draft.before as TestView;
  const { settings } = context.host;
  const { target, effect, seen } = describeTarget(element, view, settings, intent);
  if (context.page.isCarriedOver(element))
    return { ...target, locator: undefined, alternatives: undefined, problem: STICKY };
  if (element === draft.element) Object.assign(draft, { effect, seen: seen.element });
  if (!seen.element || seen.place) return target;
  return { ...target, awaits: awaited(context, target, seen.element, intent) };
}

/** The first sign of the element that a server push brought about. */
function awaited(
  { page }: Context,
  { locator, serverCss, views = [] }: Target,
  element: Element,
  intent?: Intent,
): Target['awaits'] {
  if (!serverCss || (page.traffic.bursts.length === 0 && !page.traffic.cameLate)) return undefined;
  const selector = joinSelectors(...views, serverCss);
  const text = locator?.text && elementText(element).includes(locator.text) ? locator.text : undefined;
  const probes = [
    ...(text ? [{ selector: locator?.kind === 'text' ? tagOf(element) : selector, text }] : []),
    { selector },
    { selector: `${selector}:not([disabled])` },
    ...(intent?.options ?? []).map((option) => ({
      selector: `${selector} option${containsSelector(option.part ?? option.text)}`,
    })),
  ];
  for (const probe of probes) {
    const timeout = page.timeoutFor({ type: 'assert_has', ...probe } as Assertion);
    if (timeout) return { ...probe, timeout };
  }
  return undefined;
}

/** The time counts from when the page had handled the gesture, since a busy page can take seconds for that. */
export function isFresh(draft: Draft | undefined, milliseconds: number): draft is Draft {
  return draft !== undefined && (draft.running === true || Date.now() - draft.time < milliseconds);
}
