import type { ReactElement } from 'react';
import { UserError } from '../../common/user-error';
import { keysText } from '../../flow/keys';
import { MODIFIERS } from '../../flow/modifiers';
import { uncheckedTarget } from '../../flow/retype';
import { formattedHtml } from '../../flow/rich-text';
import { isSecret } from '../../secrets/stand-ins';
import type { ActionStep, Step, StepOf } from '../../flow/step';
import { isAction, isAssertion, isFieldStep, isHas, targetOf } from '../../flow/step-kinds';
import { DraftScope, SelectField, TextField } from '../shared/fields';
import { attempt } from '../state/toast';
import { BasicAuthFields, LiteralFields, PathField } from './address-fields';
import { HasFields, PathFields } from './assertion-fields';
import { ElementKindField } from './element-kind-field';
import { type FieldsProps, NumberField, OptionalField } from './field-parts';
import { LocatorFields } from './locator-fields';
import { SecretField } from './secret-field';
import { UploadField } from './upload-field';

type StepFieldsProps = FieldsProps & { flowId: string };

export function StepFields({ flowId, step, onChange }: StepFieldsProps): ReactElement {
  const target = targetOf(step);
  const own = <OwnFields flowId={flowId} step={step} onChange={onChange} />;
  const isOnField = isFieldStep(step) || ['submit', 'press', 'paste', 'focus', 'blur'].includes(step.type);
  return (
    <>
      <ElementKindField step={step} onChange={onChange} />
      {step.type !== 'drag' && own}
      {target && (
        <LocatorFields
          target={target}
          textLabel={isOnField ? 'Label' : 'Text'}
          onChange={(target) => onChange({ ...step, target } as Step)}
        />
      )}
      {step.type === 'drag' && own}
      {isAction(step) && (
        <>
          <LiteralFields step={step} onChange={onChange} />
          <BasicAuthFields flowId={flowId} step={step} onChange={onChange} />
          <DialogFields flowId={flowId} step={step} onChange={onChange} />
        </>
      )}
    </>
  );
}

/** Who acts, and where. */
export function ContextFields({ step, onChange }: FieldsProps): ReactElement {
  return (
    <div className="field-pair">
      <OptionalField
        label="User"
        placeholder="first"
        value={step.session}
        onCommit={(session) => onChange({ ...step, session })}
      />
      <NumberField
        label="Tab"
        placeholder="1"
        min={1}
        value={step.tab}
        onCommit={(tab) => onChange({ ...step, tab: tab === 1 ? undefined : tab })}
      />
    </div>
  );
}

function OwnFields({ flowId, step, onChange }: StepFieldsProps): ReactElement | null {
  if (isAssertion(step))
    return isHas(step) ? <HasFields step={step} onChange={onChange} /> : <PathFields step={step} onChange={onChange} />;
  switch (step.type) {
    case 'visit':
      return <PathField step={step} onChange={onChange} />;
    case 'fill_in':
    case 'paste':
      return <ValueField flowId={flowId} step={step} onChange={onChange} />;
    case 'select':
      return <OptionFields step={step} onChange={onChange} />;
    case 'upload':
      return <UploadField flowId={flowId} step={step} onChange={onChange} />;
    case 'press': {
      const keys = keysText(step);
      return (
        <TextField
          label="Key"
          hint="Such as Escape or Control+k."
          value={keys}
          onCommit={(typed) => onChange({ ...step, ...parseKeys(typed) })}
        />
      );
    }
    case 'scroll':
      return (
        <NumberField label="Top (px)" value={Math.round(step.top)} onCommit={(top = 0) => onChange({ ...step, top })} />
      );
    case 'drag':
      return (
        <DraftScope value={undefined}>
          <fieldset className="fields">
            <legend>Drop on</legend>
            <LocatorFields
              target={step.to}
              textLabel="Text"
              onChange={(to) => onChange({ ...step, to: to.locator?.kind === 'typed' ? uncheckedTarget(to) : to })}
            />
          </fieldset>
        </DraftScope>
      );
    default:
      return null;
  }
}

function ValueField({
  flowId,
  step,
  onChange,
}: FieldsProps<StepOf<'fill_in' | 'paste'>> & { flowId: string }): ReactElement {
  if (isSecret(step.value)) return <SecretField flowId={flowId} name={step.value.$secret} label="Value" />;
  return (
    <TextField
      label="Value"
      multiline
      hint={formattedHtml(step) && 'The text was recorded with its formatting, which an edit here removes.'}
      value={step.value}
      onCommit={(value) => onChange({ ...step, value, html: undefined })}
    />
  );
}

function OptionFields({ step, onChange }: FieldsProps<StepOf<'select'>>): ReactElement {
  const commit = (typed: string): Promise<void> => {
    const texts = typed
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean);
    return onChange({
      ...step,
      options: texts.map((text) => step.options.find((known) => known.text === text) ?? { text }),
    });
  };
  const hint = step.field?.type === 'select' ? undefined : 'Shift+Enter starts a line for another option.';
  return (
    <TextField
      label="Option"
      hint={hint}
      multiline
      value={step.options.map(({ text }) => text).join('\n')}
      onCommit={commit}
    />
  );
}

function DialogFields({ flowId, step, onChange }: FieldsProps<ActionStep> & { flowId: string }): ReactElement | null {
  const { dialog } = step;
  if (!dialog) return null;
  const { answer = '' } = dialog;
  // What a step sends depends on the answer, so what was recorded under the other one no longer holds.
  const setAccepted = (accepted: boolean): Promise<void> =>
    onChange({ ...step, dialog: { ...dialog, accepted }, events: accepted ? undefined : [], lands: undefined });
  return (
    <>
      <TextField
        label="Dialog"
        multiline
        value={dialog.message}
        onCommit={(message) => onChange({ ...step, dialog: { ...dialog, message } })}
      />
      {dialog.kind !== 'alert' && (
        <SelectField
          label="Answer"
          value={dialog.accepted ? 'accept' : 'dismiss'}
          options={[
            ['accept', 'Accept'],
            ['dismiss', 'Dismiss'],
          ]}
          onChange={(choice) => attempt(() => setAccepted(choice === 'accept'))}
        />
      )}
      {isSecret(answer) ? (
        <SecretField flowId={flowId} name={answer.$secret} label="Reply" />
      ) : (
        dialog.kind === 'prompt' && (
          <TextField
            label="Reply"
            value={answer}
            onCommit={(answer) => onChange({ ...step, dialog: { ...dialog, answer } })}
          />
        )
      )}
    </>
  );
}

function parseKeys(typed: string): Pick<StepOf<'press'>, 'key' | 'modifiers'> {
  const parts = typed.trim().split(/\+(?=.)/);
  const key = parts.pop();
  const names = parts.map((part) => part.trim().toLowerCase().replace('ctrl', 'control').replace('cmd', 'meta'));
  const modifiers = MODIFIERS.filter((modifier) => names.includes(modifier.toLowerCase()));
  if (!key || modifiers.length < names.length) throw new UserError(`Give a key, after any of ${MODIFIERS.join(', ')}.`);
  return { key: key === 'Space' ? ' ' : key, modifiers: modifiers.length ? modifiers : undefined };
}
