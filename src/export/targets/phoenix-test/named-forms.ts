// The usual ways to send a form without a plain call, each as one line that names a helper.

import { nestFields } from '../../../flow/params';
import type { FormEvent, RequestEvent } from '../../../flow/sent-event';
import type { Step } from '../../../flow/step';
import { isClick } from '../../../flow/step-kinds';
import * as ex from '../../builders/elixir';
import { canFollowTrigger, type FormParams, formParams } from '../../builders/in-process/event-calls';
import type { FormFields } from '../../builders/in-process/form-values';
import type { PageReads } from '../../builders/in-process/page-reads';
import { changeField, changeForm, sendForm, sendRenderedForm, setField, submitWith } from './helpers';
import type { Plan } from './tab';

/** Undefined where the event needs more: a nested LiveView, several kinds of value, or an id from the page. */
export function namedFormStage(
  plan: Plan,
  event: FormEvent,
  reads: PageReads,
  triggered: RequestEvent | undefined,
): ex.Stage | undefined {
  const given = formParams(event, plan.tab.values.sentBy(event));
  if (!given || !event.source || event.views || event.single) return undefined;
  const form = reads.selector(event.source);
  const params = (fields: FormFields): ex.Expr => reads.params(nestFields(fields), event.reads);
  // This makes a variable of each record id among the values, and a helper's arguments have no place for that.
  params({ ...given.checked, ...given.unchecked });
  if (reads.setup.length > 0) return undefined;

  if (event.type === 'change') return triggered ? undefined : changeStage(form, event, given, params);
  if (triggered) {
    const button = buttonText(plan.step);
    if (!button || triggered.timeout || !canFollowTrigger(given, triggered)) return undefined;
    return submitWith([form, ex.string(button), params(given.checked)]);
  }
  if (!isEmpty(given.unchecked)) return undefined;
  return isEmpty(given.checked) ? sendRenderedForm([form]) : sendForm([form, params(given.checked)]);
}

function changeStage(
  form: ex.Expr,
  { changed }: FormEvent,
  { checked, unchecked }: FormParams,
  params: (fields: FormFields) => ex.Expr,
): ex.Stage | undefined {
  const [field, another] = Object.entries({ ...checked, ...unchecked });
  if (!field || changed === undefined) return undefined;
  const name = ex.string(changed);
  if (!another && field[0] === changed)
    return (isEmpty(unchecked) ? changeField : setField)([form, name, ex.json(field[1])]);
  return isEmpty(unchecked) ? changeForm([form, name, params(checked)]) : undefined;
}

function buttonText(step: Step): string | undefined {
  const button = step.type === 'submit' ? step.button : isClick(step) ? step.target : undefined;
  return button?.tag === 'button'
    ? ((button.locator ?? button.later?.locator)?.text ?? (button.byName && button.name))
    : undefined;
}

function isEmpty(fields: FormFields): boolean {
  return Object.keys(fields).length === 0;
}
