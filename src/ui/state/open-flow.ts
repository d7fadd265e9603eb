import { useEffect } from 'react';
import { create } from 'zustand';
import { UserError } from '../../common/user-error';
import type { Flow } from '../../flow/flow';
import { watchFlow } from '../../store/flow-reader';
import { showError } from './toast';

const useStore = create<{ id?: string; flow?: Flow }>(() => ({}));
let refresh: (() => Promise<void>) | undefined;

/** Keeps the flow on screen up to date. Gives undefined while it loads, and null if it is gone. */
export function useOpenFlow(id: string): Flow | null | undefined {
  useEffect(() => {
    const watch = new AbortController();
    refresh = watchFlow(id, (flow) => useStore.setState({ id, flow }), showError, watch.signal);
    return () => {
      watch.abort();
      refresh = undefined;
    };
  }, [id]);
  return useStore((state) => (state.id === id ? (state.flow ?? null) : undefined));
}

/** The flow as it was last on screen, for edits that depend on it. */
export function openFlow(id: string): Flow {
  const state = useStore.getState();
  if (state.id !== id || !state.flow) throw new UserError('That flow is no longer open.');
  return state.flow;
}

export async function refreshOpenFlow(): Promise<void> {
  await refresh?.();
}
