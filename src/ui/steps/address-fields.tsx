import type { ReactElement } from 'react';
import { parseWebUrl } from '../../common/url';
import { routeNumbers, withLiteral } from '../../flow/literals';
import type { Address } from '../../flow/sent-event';
import type { ActionStep, Step, StepOf } from '../../flow/step';
import { isSecret } from '../../secrets/stand-ins';
import { CheckField, TextField } from '../shared/fields';
import { attempt } from '../state/toast';
import type { FieldsProps } from './field-parts';
import { SecretField } from './secret-field';

const TOKEN_HINT = 'The * was a token, which Plume does not store. Give a whole address to open one that stays valid.';

export function PathField({ step, onChange }: FieldsProps<StepOf<'visit'>>): ReactElement {
  const ended = step.lands && step.lands.path !== step.path ? `It led to ${step.lands.path}.` : undefined;
  return (
    <TextField
      label="Path"
      className="mono"
      hint={step.token ? TOKEN_HINT : ended}
      value={step.path}
      onCommit={(typed) => onChange(withPath(step, typed.trim()))}
    />
  );
}

/** A box for each number in the address that the step's test has to open by itself. */
export function LiteralFields({ step, onChange }: FieldsProps<ActionStep>): ReactElement | null {
  const address = openedBy(step);
  const numbers = address ? routeNumbers(address) : [];
  if (numbers.length === 0) return null;
  return (
    <>
      {numbers.map(({ prefix, value, isLiteral }) => (
        <CheckField
          key={prefix}
          label={`${value} in ${prefix} is literal, not a record's id`}
          checked={isLiteral}
          onChange={(checked) => attempt(() => onChange(withLiteral(step, prefix, checked)))}
        />
      ))}
    </>
  );
}

export function BasicAuthFields({
  flowId,
  step,
  onChange,
}: FieldsProps<ActionStep> & { flowId: string }): ReactElement | null {
  const { basicAuth } = step;
  if (!basicAuth) return null;
  const { username, password } = basicAuth;
  return (
    <>
      <TextField
        label="User name"
        hint="For the site's basic authentication."
        placeholder={isSecret(username) ? `the secret ${username.$secret}` : undefined}
        value={isSecret(username) ? '' : username}
        onCommit={(typed) => onChange({ ...step, basicAuth: { password, username: typed || { $secret: 'username' } } })}
      />
      {isSecret(password) && <SecretField flowId={flowId} name={password.$secret} label="Password" />}
    </>
  );
}

/** A link that the test clicks, or whose address it reads from the page, brings its own numbers. */
function openedBy(step: ActionStep): Address | undefined {
  if (step.type === 'visit') return step;
  if (step.type === 'back' || step.type === 'forward' || step.type === 'reload') return step.lands;
  return step.events
    ?.filter((event) => 'path' in event)
    .find((event) => event.type !== 'fetch' && !event.own && !event.reads);
}

/** `products`, `/products` and `localhost:4000/products` all work. Where the old path led says nothing of the new. */
function withPath(step: StepOf<'visit'>, typed: string): Step {
  const isAddress = /^[^/?#]*[.:]/.test(typed);
  const path = isAddress ? parseWebUrl(typed).href : `/${typed.replace(/^\//, '')}`;
  return {
    ...step,
    path,
    pattern: undefined,
    token: undefined,
    lands: undefined,
    status: undefined,
    events: undefined,
  };
}
