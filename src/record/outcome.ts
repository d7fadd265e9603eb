import type { SentEvent } from '../flow/sent-event';
import type { ActionStep } from '../flow/step';
import { leadsAway } from '../flow/step-kinds';
import { markupFaultIn } from '../locate/markup-faults';
import { rowTexts } from '../locate/rows';
import type { TestView } from '../locate/test-view';
import type { Context } from './context';
import type { ServerPage } from './server-page';
import type { Draft } from './step-log';

/** Notes on the latest step what an export must know of the page that it has left behind. */
export function noteOutcome({ steps, page }: Context, draft: Draft): void {
  const { step } = draft;
  if (!step || !steps.isLatest(draft) || page.traffic.isWaiting || page.traffic.redirect) return;
  steps.amend(draft, {
    // Before a join has been seen, the browser's DOM stands in for the server's HTML, with all that scripts have added.
    markupFault: step.markupFault ?? (page.traffic.mounts > 0 ? markupFaultIn(page.view()) : undefined),
    events: draft.settled ? step.events : withOutcome(page, step, draft.before),
  });
}

/** The step's events, of which the last says what they led to. */
function withOutcome(page: ServerPage, step: ActionStep, before: Draft['before']): SentEvent[] | undefined {
  const last = step.events?.at(-1);
  if (!last || last.type === 'channel' || last.type === 'fetch') return step.events;
  return step.events?.with(-1, {
    ...last,
    fragment: (step.lands && page.traffic.hasFragment) || undefined,
    rows: 'page' in before && !leadsAway(step) ? rowChange(before, page.view()) : undefined,
  });
}

function rowChange(before: TestView, after: TestView): { added: number; removed: number } | undefined {
  const [old, fresh] = [rowTexts(before.page.root), rowTexts(after.page.root)];
  const added = [...fresh].filter((text) => !old.has(text)).length;
  const removed = [...old].filter((text) => !fresh.has(text)).length;
  return added + removed > 0 ? { added, removed } : undefined;
}
