// A pick in a combobox is one `select` step in a flow. Whatever runs the flow gets the gestures that it was made of.

import type { ActionStep, Step, StepOf } from './step';

export type Combobox = NonNullable<StepOf<'select'>['combobox']>;

/** What a gesture knows of the pick that it belongs to. */
export interface Pick {
  /** The id of the `select` step. */
  id: string;
  label: string;
  option: string;
  component: string | undefined;
  role: 'opening' | 'choice' | 'closing';
}

const PART = /~part\d+$/;

/** The id of the flow's own step, for that of a step which runs in its place. */
export function recordedId(id: string): string {
  return id.replace(PART, '');
}

export function pickOf(step: Step | undefined): Pick | undefined {
  return (step as { pick?: Pick } | undefined)?.pick;
}

/** The gestures of a pick, or else the step itself. With a locator from the user, it is an ordinary select. */
export function gesturesOf(step: Step): Step[] {
  if (step.type !== 'select' || !step.combobox || step.target.locator) return [step];
  const { id, session, tab, target, combobox } = step;
  const { opening, closing, component } = combobox;
  const option = step.options[0]?.text ?? combobox.option;
  const part = (gesture: ActionStep, role: Pick['role'], index?: number): Step => {
    const pick: Pick = { id, label: target.name, option, component, role };
    return Object.assign({ ...gesture, id: index === undefined ? id : `${id}~part${index}`, session, tab }, { pick });
  };
  return [
    ...opening.map((gesture, index) => part(gesture, 'opening', index)),
    part(choiceOf(step, combobox, option), 'choice'),
    ...(closing ? [part(closing, 'closing', opening.length)] : []),
  ];
}

/** What was sent for one option says nothing of another, which the user has put in its place. */
function choiceOf(
  { id, page, events, lands, dialog }: StepOf<'select'>,
  combobox: Combobox,
  option: string,
): ActionStep {
  if (option === combobox.option) return { ...combobox.choice, page, events, lands, dialog };
  const row = { css: '[role=option], li', text: option };
  return { id, type: 'click', page, target: { name: option, row } };
}
