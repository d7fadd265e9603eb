import type { ReactElement } from 'react';
import { type ElementKind, kindsFor, withKind } from '../../flow/element-kinds';
import { SelectField } from '../shared/fields';
import { attempt } from '../state/toast';
import type { FieldsProps } from './field-parts';

const LABELS: Record<ElementKind, string> = {
  link: 'A link',
  button: 'A button',
  checkbox: 'A checkbox to tick',
  radio: 'A radio button',
  bound: 'Another element with phx-click',
  text: 'A field that takes text',
  select: 'A select',
};

/** For a step from a Chrome recording, which does not say what its element is. */
export function ElementKindField({ step, onChange }: FieldsProps): ReactElement | null {
  const kinds = kindsFor(step);
  if (kinds.length === 0) return null;
  return (
    <SelectField<ElementKind | ''>
      label="Element"
      hint="The recording does not say, and each takes another PhoenixTest call."
      value=""
      options={[['', 'Not known'], ...kinds.map((kind): [ElementKind, string] => [kind, LABELS[kind]])]}
      onChange={(kind) => kind && attempt(() => onChange(withKind(step, kind)))}
    />
  );
}
