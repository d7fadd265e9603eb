import { create } from 'zustand';
import { messageOf } from '../../common/user-error';

const PLAIN_TOAST_MS = 4000;

export interface Toast {
  text: string;
  isError?: boolean;
  /** It is too long or too important to go by itself. */
  stays?: boolean;
  action?: { label: string; run(): unknown };
}

export const useToast = create<{ toast?: Toast; spoken?: string }>(() => ({}));

/** An error or an offer stays until it is dismissed or replaced. */
export function showToast(toast: Toast): void {
  useToast.setState({ toast });
  if (toast.isError || toast.stays || toast.action) return;
  setTimeout(() => useToast.getState().toast === toast && dismissToast(), PLAIN_TOAST_MS);
}

export function dismissToast(): void {
  useToast.setState({ toast: undefined });
}

/** Tells a screen reader what others can see. */
export function announce(spoken: string): void {
  useToast.setState({ spoken });
}

export function showError(error: unknown): void {
  showToast({ text: messageOf(error), isError: true });
}

/** Runs what the user asked for, and shows why if it fails. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  await action().catch(showError);
}
