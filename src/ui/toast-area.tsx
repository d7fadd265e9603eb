import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button, IconButton } from './shared/button';
import { attempt, dismissToast, useToast } from './state/toast';

export function ToastArea(): ReactElement {
  const { toast, spoken } = useToast();
  const act = (): void => {
    dismissToast();
    void attempt(async () => toast?.action?.run());
  };
  return (
    <aside aria-label="Messages" aria-live="polite">
      <span className="visually-hidden">{spoken}</span>
      {toast && (
        <div className={toast.isError ? 'toast error' : 'toast'} role={toast.isError ? 'alert' : undefined}>
          <p tabIndex={toast.isError || toast.stays ? 0 : undefined}>{toast.text}</p>
          {toast.action && (
            <Button variant="plain" onClick={act}>
              {toast.action.label}
            </Button>
          )}
          <IconButton icon={X} label="Dismiss" onClick={dismissToast} />
        </div>
      )}
    </aside>
  );
}
