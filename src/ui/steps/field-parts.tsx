import type { ReactElement } from 'react';
import { UserError } from '../../common/user-error';
import type { Step } from '../../flow/step';
import { TextField } from '../shared/fields';

export interface FieldsProps<Kind extends Step = Step> {
  step: Kind;
  onChange(step: Step): Promise<void>;
}

interface OptionalFieldProps<Value> {
  label: string;
  placeholder?: string;
  className?: string;
  multiline?: boolean;
  value: Value | undefined;
  /** Gets undefined when the field is emptied. */
  onCommit(value: Value | undefined): unknown;
}

export function OptionalField({ value = '', onCommit, ...rest }: OptionalFieldProps<string>): ReactElement {
  return <TextField {...rest} value={value} onCommit={(typed) => onCommit(typed || undefined)} />;
}

export function NumberField({
  value,
  onCommit,
  min = 0,
  ...rest
}: OptionalFieldProps<number> & { min?: number }): ReactElement {
  const commit = (typed: string): unknown => {
    if (!typed.trim()) return onCommit(undefined);
    if (!/^\s*\d{1,15}\s*$/.test(typed) || Number(typed) < min)
      throw new UserError(`Give a whole number from ${min} up.`);
    return onCommit(Number(typed));
  };
  return <TextField {...rest} value={String(value ?? '')} onCommit={commit} />;
}
