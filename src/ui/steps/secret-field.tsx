import type { ReactElement } from 'react';
import { replaceSecret } from '../../flow/replace-values';
import { madeUpValue, secretVariable } from '../../secrets/stand-ins';
import { DraftScope, TextField } from '../shared/fields';
import { edit } from '../state/history';
import { openFlow } from '../state/open-flow';
import { offerUndo } from './step-actions';

export function SecretField({ flowId, name, label }: { flowId: string; name: string; label: string }): ReactElement {
  const keep = async (value: string): Promise<void> => {
    await edit(flowId, () => replaceSecret(openFlow(flowId).steps, name, value));
    offerUndo(flowId, `The flow now holds your test value in place of ${name}.`);
  };
  const hint = (
    <>
      Plume did not store what you typed. Tests use <code>{secretVariable(name)}</code>, or else &quot;
      {madeUpValue(name)}&quot;. A test value typed here is stored.
    </>
  );
  return (
    <DraftScope value={undefined}>
      <TextField label={label} hint={hint} placeholder="Type a test value" value="" onCommit={keep} />
    </DraftScope>
  );
}
