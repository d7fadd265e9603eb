import { objectOf, textOf } from '../../common/json';
import type { Message } from './frame';

export interface FormEvent {
  /** In order, without LiveView's own `_target` and `_unused_` markers. */
  fields: [name: string, value: string][];
  isChange: boolean;
  /** The field that changed. */
  target: string | undefined;
}

/** Reads a `phx-change` or `phx-submit`, which share one event type. */
export function formEventOf(message: Message): FormEvent | undefined {
  const { type, value, meta, uploads } = objectOf(message.payload);
  if (message.event !== 'event' || type !== 'form' || typeof value !== 'string') return undefined;
  const params = new URLSearchParams(value);
  // `_target` moved from the form string to `meta` in LiveView 1.0.6.
  const target = textOf(objectOf(meta)._target) ?? params.get('_target') ?? undefined;
  return {
    fields: [...params].filter(([name]) => name !== '_target' && !/(^|\[)_unused_/.test(name)),
    isChange: target !== undefined || uploads !== undefined,
    target: target === 'undefined' ? undefined : target,
  };
}
