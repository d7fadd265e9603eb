import type { BindingEvent, RequestEvent, SentEvent } from '../../../flow/sent-event';
import type { ActionStep } from '../../../flow/step';

export function isBinding(event: SentEvent): event is BindingEvent {
  return ['click', 'keydown', 'keyup', 'blur', 'focus', 'hook'].includes(event.type);
}

/** Whether it is the request that phx-trigger-action made. */
export function isTriggered(event: SentEvent | undefined): event is RequestEvent {
  return event?.type === 'request' && event.triggered === true;
}

export function isDownload(event: SentEvent): boolean {
  return event.type === 'request' && event.download === true;
}

/** A test skips dialogs, so a step that was cancelled in one must not make its call. */
export function isCancelled({ dialog }: ActionStep, events: SentEvent[]): boolean {
  return dialog?.accepted === false && events.every((event) => 'own' in event && event.own);
}
