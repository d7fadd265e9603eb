// A pick in a combobox is one line of the test, and a clause of `pick/3` holds what it sends.

import { type Pick, pickOf } from '../../../flow/combobox';
import type { SentEvent } from '../../../flow/sent-event';
import type { Step } from '../../../flow/step';
import { isAction } from '../../../flow/step-kinds';
import * as ex from '../../builders/elixir';

/** The clauses of one module's `pick/3`, which must stand together. */
export class Picks {
  readonly #bodies = new Map<string, string>();
  readonly #definition: ex.Definition = {
    section: 'helper',
    name: 'pick',
    code: [ex.comment('A combobox works by a script, which a test does not run. This sends what the script sends.')],
  };

  /** The call that stands for the stages. If the same words already stand for others, the stages stay as they are. */
  stagesFor({ label, option }: Pick, stages: ex.Stage[]): ex.Stage[] {
    const args = [ex.string(label), ex.string(option)];
    const [head, body] = [JSON.stringify([label, option]), JSON.stringify(stages)];
    const known = this.#bodies.get(head);
    if ((known ?? body) !== body || stages.every(({ kind }) => kind === 'comment')) return stages;
    if (known === undefined) {
      const session = ex.raw('session');
      const pipeline = stages.length === 1 ? ex.chain(session, stages) : ex.pipe(session, stages);
      this.#definition.code.push(ex.block('defp', [ex.call('pick', [session, ...args])], [pipeline]), ex.BLANK);
      this.#bodies.set(head, body);
    }
    return [ex.using(ex.call('pick', args), this.#definition)];
  }
}

/**
 * Leaves out what a combobox tells only its own component, and a later event makes needless: the opening of the list
 * and each key of the search, once the whole search text is sent, and the leaving of the field. All that reaches
 * another part of the app stays.
 */
export function withoutIdleEvents(steps: Step[]): Step[] {
  const searches = new Map<string | undefined, Step>();
  for (const step of steps) if (step.type === 'fill_in') searches.set(pickOf(step)?.id, step);
  const searched = new Set<string>();
  return steps.flatMap((step) => {
    const pick = pickOf(step);
    if (!pick || !isAction(step) || !step.events || pick.role === 'choice') return [step];
    const search = searches.get(pick.id);
    const isNeeded = (event: SentEvent): boolean => {
      if (!pick.component || !('component' in event) || event.component !== pick.component) return true;
      if (pick.role === 'closing') return false;
      if (step === search) return !sendsWholeText(search) || holdsText(event, search);
      return !search || !sendsWholeText(search) || searched.has(pick.id);
    };
    const events = step.events.filter(isNeeded);
    if (step === search) searched.add(pick.id);
    return events.length > 0 || step.type === 'fill_in' ? [{ ...step, events }] : [];
  });
}

function sendsWholeText(search: Step): boolean {
  return isAction(search) && search.events?.some((event) => holdsText(event, search)) === true;
}

function holdsText(event: SentEvent, search: Step): boolean {
  const sent = 'params' in event ? event.params : 'fields' in event && event.fields;
  return search.type === 'fill_in' && JSON.stringify(sent ?? null).includes(JSON.stringify(search.value));
}
