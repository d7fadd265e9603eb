import type { FieldStep } from '../flow/step';
import { isAction, isFieldStep, isSubmitOrRequest, leadsAway } from '../flow/step-kinds';
import type { Entered } from '../effects/change';
import { collapse } from '../locate/dom';
import type { Context } from './context';
import type { Draft } from './step-log';

const MAX_LENGTH = 200;

/** What the form held that the step submitted, if it did. Secrets are no strings, and so are left out. */
export function enteredBy({ steps }: Context, { step, entered }: Draft): Entered | undefined {
  const sent = step?.events?.find(isSubmitOrRequest);
  if (entered || !sent || !('form' in sent) || !sent.form) return entered;
  const earlier = steps.recent.map((each) => each.step()).filter((each) => each.id !== step?.id && isAction(each));
  const onThisPage = earlier.slice(earlier.findLastIndex((each) => isAction(each) && leadsAway(each)) + 1);
  const fields = onThisPage.filter(isFieldStep).filter(({ field }) => field?.form === sent.form?.key);
  const texts = (all: unknown[]): string[] =>
    all.flatMap((value) => (typeof value === 'string' && value.trim() ? collapse(value).slice(0, MAX_LENGTH) : []));
  return { values: texts(fields.reverse().flatMap(shownValues)), held: texts(Object.values(sent.fields ?? {})) };
}

function shownValues(step: FieldStep): unknown[] {
  if (step.type === 'fill_in') return [step.value];
  if (step.type === 'select') return step.options.map(({ text }) => text);
  if (step.type === 'upload') return [];
  return [step.type === 'choose' ? step.target.name : String(step.type === 'check')];
}
