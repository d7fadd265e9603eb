import { z } from 'zod';
import { ASSERTION_STEPS, type hasOptions } from './assertion-steps';
import { FORM_STEPS } from './form-steps';
import { GESTURE_STEPS } from './gesture-steps';
import { base, type pageSchema } from './step-base';

export const stepSchema = z.discriminatedUnion('type', [
  ...GESTURE_STEPS,
  ...FORM_STEPS,
  z.object({ type: z.literal('open_browser'), ...base }),
  ...ASSERTION_STEPS,
]);

export type Step = z.infer<typeof stepSchema>;
export type StepType = Step['type'];
export type Page = z.infer<typeof pageSchema>;

/** The members of the union that can have one of these types. */
export type StepOf<Type extends StepType> = Step extends infer Member
  ? Member extends { type: infer Own }
    ? Type extends Own
      ? Member
      : never
    : never
  : never;

export type HasStep = StepOf<'assert_has'>;
export type PathStep = StepOf<'assert_path'>;
export type AssertionStep = HasStep | PathStep;
export type ActionStep = Exclude<Step, AssertionStep | StepOf<'open_browser'>>;
export type ClickStep = StepOf<'click'>;
export type FieldStep = StepOf<'fill_in' | 'select' | 'check' | 'upload'>;
export type HasOptions = Pick<HasStep, keyof typeof hasOptions>;
