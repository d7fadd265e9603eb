import { isSameJson } from '../../../common/json';
import type { BindingEvent, SentEvent, Value } from '../../../flow/sent-event';
import type { ActionStep } from '../../../flow/step';
import { targetOf } from '../../../flow/step-kinds';

/** Key and blur events carry their input's value. When the user edits the fill_in before them, they must follow. */
export class TypedValues {
  /** By element: the step's value now, and the value that the first event after it was recorded with. */
  readonly #fields = new Map<string, { step: ActionStep; value: Value; recorded?: string }>();

  /** The step's events as its test should send them, and the earlier fill_in whose value they carry. */
  eventsOf(step: ActionStep): { events: SentEvent[]; carries?: ActionStep } {
    const { events = [] } = step;
    const element = targetOf(step)?.css ?? '';
    if (step.type === 'fill_in') {
      this.#fields.set(element, { step, value: step.value });
      const last = events.findLast((event) => event.type === 'keyup');
      const isEdited = last && hasValue(last) && !isSameJson(last.params.value, step.value);
      if (!isEdited) return { events };
      return {
        events: events.flatMap((event) =>
          event === last ? [withValue(last, step.value)] : event.type === 'keyup' ? [] : [event],
        ),
      };
    }

    const field = this.#fields.get(element);
    const first = events.find(hasValue);
    if (!field || !first || step.type === 'focus') return { events };
    field.recorded ??= JSON.stringify(first.params.value);
    const follow = (event: SentEvent): SentEvent =>
      hasValue(event) && JSON.stringify(event.params.value) === field.recorded ? withValue(event, field.value) : event;
    return { events: events.map(follow), carries: field.step };
  }

  clear(): void {
    this.#fields.clear();
  }
}

type WithValue = BindingEvent & { params: { value: unknown } };

function hasValue(event: SentEvent): event is WithValue {
  const isOnInput = event.type === 'keydown' || event.type === 'keyup' || event.type === 'blur';
  return (
    isOnInput &&
    !event.rewritten &&
    typeof event.params === 'object' &&
    event.params !== null &&
    'value' in event.params
  );
}

function withValue(event: WithValue, value: Value): BindingEvent {
  return {
    ...event,
    params: { ...(event.params as object), value },
    given: event.given?.filter((key) => key !== 'value'),
  };
}
