import type { ReactElement } from 'react';
import { UserError } from '../../common/user-error';
import { toFields, toPairs } from '../../flow/params';
import type { AssertionStep, HasStep, PathStep } from '../../flow/step';
import { CheckField, SelectField, TextField } from '../shared/fields';
import { attempt } from '../state/toast';
import { type FieldsProps, NumberField, OptionalField } from './field-parts';

export function HasFields({ step, onChange }: FieldsProps<HasStep>): ReactElement {
  const set = (changed: Partial<HasStep>): Promise<void> => onChange({ ...step, ...changed });
  const isAboutField = [step.label, step.value, step.selected, step.checked].some((option) => option !== undefined);
  const setSelector = (selector: string): Promise<void> => {
    if (!selector.trim()) throw new UserError('Give a CSS selector, such as h1 or #flash-info.');
    return set({ selector });
  };
  return (
    <>
      <SelectField
        label="Expect"
        value={step.type}
        options={[
          ['assert_has', 'It is there'],
          ['refute_has', 'It is not there'],
        ]}
        onChange={(type) => attempt(() => set({ type }))}
      />
      <TextField label="Selector" className="mono" multiline value={step.selector} onCommit={setSelector} />
      <OptionalField
        label="Text"
        multiline
        placeholder="any"
        value={step.text}
        onCommit={(text) => set({ text, exact: text === undefined ? undefined : step.exact })}
      />
      {step.text !== undefined && (
        <CheckField
          label="The whole text, exactly"
          checked={step.exact === true}
          onChange={(on) => attempt(() => set({ exact: on || undefined }))}
        />
      )}
      <div className="field-pair">
        <NumberField label="Count" placeholder="any" value={step.count} onCommit={(count) => set({ count })} />
        <NumberField label="Position" placeholder="any" min={1} value={step.at} onCommit={(at) => set({ at })} />
      </div>
      <TimeoutField step={step} onChange={onChange} />
      <details open={isAboutField || undefined}>
        <summary>Form field options</summary>
        <div className="fields">
          <OptionalField label="Label" value={step.label} onCommit={(label) => set({ label })} />
          <OptionalField label="Value" multiline value={step.value} onCommit={(value) => set({ value })} />
          <OptionalField label="Selected" value={step.selected} onCommit={(selected) => set({ selected })} />
          <SelectField
            label="Checked"
            value={String(step.checked ?? '')}
            options={[
              ['', 'Either way'],
              ['true', 'Yes'],
              ['false', 'No'],
            ]}
            onChange={(choice) => attempt(() => set({ checked: choice ? choice === 'true' : undefined }))}
          />
        </div>
      </details>
    </>
  );
}

export function PathFields({ step, onChange }: FieldsProps<PathStep>): ReactElement {
  const set = (changed: Partial<PathStep>): Promise<void> => onChange({ ...step, ...changed });
  const setPath = (typed: string): Promise<void> => {
    const [, path = '', query] = /^([^?]*)(?:\?(.*))?$/s.exec(typed.trim()) ?? [];
    if (!path.startsWith('/')) throw new UserError('A path starts with "/".');
    return set({ path, query: query === undefined ? step.query : parseQuery(query) });
  };
  return (
    <>
      <SelectField
        label="Expect"
        value={step.type}
        options={[
          ['assert_path', 'This path'],
          ['refute_path', 'Any other path'],
        ]}
        onChange={(type) => attempt(() => set({ type }))}
      />
      <TextField
        label="Path"
        hint="* stands for any one segment."
        className="mono"
        value={step.path}
        onCommit={setPath}
      />
      <OptionalField
        label="Query"
        className="mono"
        placeholder="any"
        value={formatQuery(step.query)}
        onCommit={(typed) => set({ query: typed === undefined ? undefined : parseQuery(typed) })}
      />
      <TimeoutField step={step} onChange={onChange} />
    </>
  );
}

function TimeoutField({ step, onChange }: FieldsProps<AssertionStep>): ReactElement {
  return (
    <NumberField
      label="Timeout"
      placeholder="milliseconds to wait"
      value={step.timeout}
      onCommit={(timeout) => onChange({ ...step, timeout })}
    />
  );
}

function parseQuery(typed: string): PathStep['query'] {
  return toFields(new URLSearchParams(typed));
}

function formatQuery(query: PathStep['query']): string {
  return String(new URLSearchParams(toPairs(query)))
    .replaceAll('%5B', '[')
    .replaceAll('%5D', ']');
}
