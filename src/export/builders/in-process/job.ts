import { closesFlash } from '../../../flow/flash';
import type { Step } from '../../../flow/step';
import { isAction, isHas, leadsAway } from '../../../flow/step-kinds';
import { showsEffect } from '../../../flow/suggestions';
import type { Job, Settings } from '../../target';
import { hasVersion } from '../../versions';

/** A selector that could match a flash, or something in one. */
const MAY_MATCH_FLASH = /flash|alert|^(?:\*|p|div|span|button)(?![\w-])/;

/** The job as a test without a browser takes it. Markup that LiveViewTest raises on is refused where it first shows. */
export function inProcess({ flow, report }: Job, settings: Settings): Job {
  const named = new Set<string>();
  for (const step of flow.steps.filter(isAction)) {
    const { reason, fix, since = '0.0.0' } = step.markupFault ?? {};
    if (!reason || named.has(reason) || !hasVersion(settings, 'phoenix_live_view', since)) continue;
    named.add(reason);
    report.refuse(step, { reason, fix });
  }
  const leftOut = new Set(
    flow.steps.flatMap((step, index) => (closesFlash(step) ? flashSteps(flow.steps, index) : [])),
  );
  for (const step of leftOut) report.note(step, 'Closing a flash is no part of the test.');
  return { flow: { ...flow, steps: flow.steps.filter((step) => !leftOut.has(step)) }, report };
}

/** The step that closes a flash, and what was suggested for it. None, if a later assertion needs the flash gone. */
function flashSteps(steps: Step[], index: number): Step[] {
  const later = steps.slice(index + 1);
  const until = (found: number): number => (found < 0 ? later.length : found);
  const suggested = until(later.findIndex((step) => !showsEffect(step)));
  const onPage = later.slice(suggested, until(later.findIndex((step) => isAction(step) && leadsAway(step))));
  return onPage.some(mindsFlash) ? [] : steps.slice(index, index + 1 + suggested);
}

function mindsFlash(step: Step): boolean {
  if (!isHas(step) || !MAY_MATCH_FLASH.test(step.selector)) return false;
  return step.type === 'refute_has' || step.count !== undefined || step.at !== undefined;
}
