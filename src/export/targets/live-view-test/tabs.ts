import type { Step } from '../../../flow/step';
import { isAction, tabKey } from '../../../flow/step-kinds';

/** For each step, the assertions straight after it. */
export function followersOf(steps: Step[]): Map<Step, Step[]> {
  const followers = new Map<Step, Step[]>();
  let run: Step[] = [];
  for (const step of steps) {
    if (isAction(step)) followers.set(step, (run = []));
    else run.push(step);
  }
  return followers;
}

/** For each step that opens a tab, the first step in that tab. */
export function openedTabs(steps: Step[]): Map<Step, Step> {
  const seen = new Set<string>();
  const openers = new Map<string | undefined, Step>();
  const opened = new Map<Step, Step>();
  for (const step of steps) {
    const opener = seen.has(tabKey(step)) || step.type === 'visit' ? undefined : openers.get(step.session);
    if (opener) opened.set(opener, step);
    seen.add(tabKey(step));
    if (isAction(step) && step.lands?.by === 'tab') openers.set(step.session, step);
  }
  return opened;
}
