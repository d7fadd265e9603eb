import type { ReactElement } from 'react';
import { Button } from '../shared/button';
import { Dialog } from '../shared/dialog';
import { startReplay, useReplay } from './replay-state';

/** Plume never ends the user's own login, so where it has no private window it can only say so. */
export function LoginDialog(): ReactElement | null {
  const warning = useReplay((state) => state.warning);
  if (!warning) return null;
  const close = (): void => useReplay.setState({ warning: undefined });
  return (
    <Dialog title="This flow logs in" onClose={close}>
      <p>
        <strong>{warning.name}</strong> must begin logged out, but it would use this window&apos;s cookies. If you are
        logged in to the app, log out before you go on.
      </p>
      <p className="muted">{warning.reason}</p>
      <div className="buttons end">
        <Button onClick={close}>Cancel</Button>
        <Button variant="primary" onClick={() => startReplay(warning.request, { isWarned: true })}>
          Replay in this window
        </Button>
      </div>
    </Dialog>
  );
}
