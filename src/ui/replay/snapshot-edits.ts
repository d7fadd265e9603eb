import { newId } from '../../common/new-id';
import { updateBetween } from '../../flow/apply-edits';
import type { Edit } from '../../flow/edit';
import type { RecordSettings } from '../../flow/settings';
import type { Step } from '../../flow/step';
import { isAction, isClick, isFieldStep, pageAfter, targetOf } from '../../flow/step-kinds';
import { offersFor, pathOffers } from '../../effects/offers';
import { withSpellings } from '../../effects/spellings';
import { clickTypeOf } from '../../locate/calls';
import { isField } from '../../locate/dom';
import { TestView } from '../../locate/test-view';
import { describeSought } from '../../replay/find-element';
import { retarget } from '../../replay/repairs';
import { MASK } from '../../secrets/mask';
import { MARKS, type Snapshot, type SnapshotKind } from '../../replay/snapshot/snapshot';

const CLICKABLE = 'a[href], button, [phx-click], [role=button], summary';
const FIELD_KINDS: Record<string, string> = {
  fill_in: 'textarea, [contenteditable], input:not([type=checkbox], [type=radio], [type=file])',
  select: 'select',
  check: '[type=checkbox]',
  uncheck: '[type=checkbox]',
  choose: '[type=radio]',
  upload: '[type=file]',
};

/** A change to the flow that a snapshot offers. */
export interface Choice {
  label: string;
  note?: string;
  edits: Edit[];
}

export interface Picking {
  element: Element;
  view: TestView;
  isBefore: boolean;
  steps: Step[];
  step: Step;
  settings: RecordSettings;
}

/** A click that sends nothing is recorded only once it has changed the page. */
export function showsBefore({ isBefore }: Snapshot, step: Step, kind?: SnapshotKind): boolean {
  return isBefore && !(kind === 'recorded' && isClick(step) && step.events?.length === 0);
}

/** The snapshot as PhoenixTest would have seen it. `shown` is the document in the viewer's frame. */
export function viewOf(shown: Document, { serverHtml, path }: Snapshot): TestView {
  // The snapshot's top document is in a frame here, and must not pass for one of the app's frames.
  Object.defineProperty(shown.defaultView, 'frameElement', { value: null, configurable: true });
  const isLive = shown.querySelector('[data-phx-main]') !== null;
  const server = new DOMParser().parseFromString(serverHtml, 'text/html');
  const viewHtml = (id: string): string | undefined => server.getElementById(id)?.innerHTML;
  return new TestView(shown, { documentHtml: isLive ? undefined : serverHtml, viewHtml, path });
}

/** Each goes where the page was like this: before a step that had yet to act, and otherwise after it. */
export function assertionChoices({ element, view, isBefore, steps, step, settings }: Picking): Choice[] {
  const onElement = element.matches('html, body')
    ? []
    : offersFor(element, view, settings, element.hasAttribute(MARKS.secret));
  const start = isBefore ? (steps[steps.indexOf(step) - 1]?.id ?? null) : step.id;
  const page = isBefore ? step.page : pageAfter(step);
  const timeout = 'timeout' in step ? step.timeout : targetOf(step)?.awaits?.timeout;
  const common = { session: step.session, tab: step.tab, page, timeout };
  return [...onElement, ...pathOffers(view)]
    .filter(({ later, assertions }) => !later && !JSON.stringify(assertions).includes(MASK))
    .map(({ label, assertions }) => {
      const added = assertions.map((each) => ({ id: newId(), ...common, ...withSpellings(each, view) }) as Step);
      const note = assertions.map((each) => ('path' in each ? undefined : each.problem?.reason)).find(Boolean);
      const edits = added.map((each, at): Edit => ({ op: 'insert', step: each, after: added[at - 1]?.id ?? start }));
      return { label, note, edits };
    });
}

/** Makes the picked element the step's own, if the step could act on one like it. */
export function targetChoice({ element, view, step, settings }: Picking): Choice | undefined {
  const picked = actedOn(step, element);
  if (!picked) return undefined;
  const type = isClick(step) ? clickTypeOf(picked) : step.type;
  const moved = retarget({ ...step, type } as Step, picked, view, settings);
  // What the old element sent, and where it led, is not known of another one. A marked one is the same, or its heir.
  const unknown = { events: undefined, lands: undefined, field: undefined, dialog: undefined };
  const changed = (picked.hasAttribute(MARKS.target) ? moved : { ...moved, ...unknown }) as Step;
  const update = updateBetween(step, changed);
  const label = `Use this element: ${describeSought(changed)}`;
  return update && !label.includes(MASK)
    ? { label, note: targetOf(changed)?.problem?.reason, edits: [update] }
    : undefined;
}

/** What the step would act on for a pick of `element`: the link or button around it, a label's field, or itself. */
function actedOn(step: Step, element: Element): Element | undefined {
  if (!targetOf(step) || !isAction(step)) return undefined;
  if (isClick(step)) {
    const clickable = element.closest(CLICKABLE) ?? element;
    return isField(clickable) ? undefined : clickable;
  }
  const labelled = isFieldStep(step) && !isField(element) ? element.closest('label')?.control : undefined;
  const control = labelled ?? element;
  return control.matches(FIELD_KINDS[step.type] ?? '*') ? control : undefined;
}
