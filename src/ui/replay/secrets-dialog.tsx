import type { FormEvent, ReactElement } from 'react';
import { Button } from '../shared/button';
import { Dialog } from '../shared/dialog';
import { Field } from '../shared/fields';
import { startReplay, useReplay } from './replay-state';

export function SecretsDialog(): ReactElement | null {
  const asking = useReplay((state) => state.asking);
  if (!asking) return null;
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const given = [...new FormData(event.currentTarget)].filter(([, value]) => value !== '');
    void startReplay({ ...asking.request, secrets: Object.fromEntries(given) as Record<string, string> });
  };
  return (
    <Dialog title="Secrets for this replay" onClose={() => useReplay.setState({ asking: undefined })}>
      <form className="fields secrets" onSubmit={submit}>
        <p className="muted">Plume forgets them when the replay ends. One that you leave empty is made up.</p>
        {asking.names.map((name) => (
          <Field key={name} label={name}>
            {(control) => <input {...control} name={name} type="password" autoComplete="off" />}
          </Field>
        ))}
        <div className="buttons end">
          <Button type="submit" variant="primary">
            Replay
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
