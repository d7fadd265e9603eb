import type { ReactElement } from 'react';
import { joinSelectors } from '../../common/css';
import { withAlternative, withTypedLocator } from '../../flow/retype';
import type { Locator, Target } from '../../flow/target';
import { SelectField, TextField } from '../shared/fields';
import { attempt } from '../state/toast';
import { OptionalField } from './field-parts';

const KINDS: Record<Locator['kind'], string> = {
  text: 'Text alone',
  scope: 'Scope',
  row: "Row's text",
  position: 'Position',
  structure: 'Structure',
  typed: 'As typed',
};

interface LocatorFieldsProps {
  target: Target;
  /** What the locator's text is to this step: a label, or the element's own text. */
  textLabel: string;
  onChange(target: Target): Promise<void>;
}

export function LocatorFields({ target, textLabel, onChange }: LocatorFieldsProps): ReactElement {
  const { locator, alternatives = [] } = target;
  const retype = (typed: Partial<Locator>): Promise<void> => onChange(withTypedLocator(target, typed));
  const order = Object.keys(KINDS);
  const choices = locator
    ? [locator, ...alternatives].sort(
        (a, b) => order.indexOf(a.kind) - order.indexOf(b.kind) || describe(a).localeCompare(describe(b)),
      )
    : [];

  return (
    <>
      {locator && choices.length > 1 && (
        <SelectField
          label="Find by"
          value={String(choices.indexOf(locator))}
          options={choices.map((choice, index) => [String(index), describe(choice)])}
          onChange={(index) => attempt(() => onChange(withAlternative(target, choices[Number(index)] ?? locator)))}
        />
      )}
      <TextField
        label={textLabel}
        multiline
        value={locator?.text ?? target.name}
        onCommit={(text) => retype({ text })}
      />
      <OptionalField
        label="Selector"
        className="mono"
        multiline
        placeholder={locator ? 'any' : target.css}
        value={locator?.selector}
        onCommit={(selector) => retype({ selector })}
      />
      <OptionalField
        label="Within"
        className="mono"
        multiline
        placeholder="the whole page"
        value={locator?.within}
        onCommit={(within) => retype({ within })}
      />
    </>
  );
}

function describe({ kind, within, selector }: Locator): string {
  const css = joinSelectors(within, selector);
  return css ? `${KINDS[kind]}: ${css}` : KINDS[kind];
}
