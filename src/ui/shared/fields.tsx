import { createContext, type ReactElement, type ReactNode, use, useId } from 'react';
import { TextInput, type TextInputProps } from './text-input';

/** Names the thing that the fields inside edit, so that their drafts can be told apart. */
export const DraftScope = createContext<string | undefined>(undefined);

interface Labelled {
  label: string;
  hint?: ReactNode;
}

interface ControlProps {
  id: string;
  'aria-describedby'?: string;
}

/** One row of a `.fields` grid. */
export function Field({
  label,
  hint,
  children,
}: Labelled & { children(props: ControlProps): ReactNode }): ReactElement {
  const id = useId();
  const hintId = hint ? `${id}-hint` : undefined;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div>
        {children({ id, 'aria-describedby': hintId })}
        {hint && (
          <p id={hintId} className="hint">
            {hint}
          </p>
        )}
      </div>
    </div>
  );
}

export function TextField({ label, hint, ...input }: Labelled & TextInputProps): ReactElement {
  const scope = use(DraftScope);
  return (
    <Field label={label} hint={hint}>
      {(control) => <TextInput draftKey={scope && `${scope}/${label}`} {...control} {...input} />}
    </Field>
  );
}

interface SelectFieldProps<Value extends string> extends Labelled {
  value: Value;
  options: [value: Value, label: string][];
  onChange(value: Value): unknown;
}

export function SelectField<Value extends string>({
  value,
  options,
  onChange,
  ...labelled
}: SelectFieldProps<Value>): ReactElement {
  return (
    <Field {...labelled}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onChange(event.target.value as Value)}>
          {options.map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface CheckFieldProps {
  label: string;
  checked: boolean;
  onChange(checked: boolean): unknown;
}

export function CheckField({ label, checked, onChange }: CheckFieldProps): ReactElement {
  return (
    <label className="check-field">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
