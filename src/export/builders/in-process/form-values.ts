import { mapDeep } from '../../../common/map-deep';
import { isListName } from '../../../flow/params';
import type { FormState, SentEvent, Value } from '../../../flow/sent-event';
import type { ActionStep, FieldStep } from '../../../flow/step';
import { isFieldStep } from '../../../flow/step-kinds';

/** A file of the flow, as a form's value. */
export interface Upload {
  $upload: string;
}

export type FormValue = Value | Upload;
export type FormFields = Record<string, FormValue | FormValue[]>;

/** What one step has left under one input name. No values means that the browser leaves the name out. */
export interface Entry {
  name: string;
  values: FormValue[];
  step: FieldStep;
}

/**
 * The values that steps have put into a page's forms. An export takes them from here, not from the recorded events,
 * so that a value that the user has edited, or a step that they have removed, changes what the test sends.
 */
export class FormValues {
  readonly #forms = new Map<string, Map<string, Entry>>();

  note(step: FieldStep): Entry | undefined {
    const { form, name } = step.field ?? {};
    if (form === undefined || name === undefined) return undefined;
    const entry = { name, values: valuesOf(step), step };
    this.#forms.set(form, this.of(form).set(name, entry));
    return entry;
  }

  /** Takes in a step: what it has put in its form, and what the app had replaced when the step sent one. */
  follow(step: ActionStep, events: SentEvent[]): Entry | undefined {
    const entry = isFieldStep(step) ? this.note(step) : undefined;
    const state = events.map((event) => ('form' in event ? event.form : undefined)).find(Boolean);
    if (state) this.sync(state);
    return entry;
  }

  of(key: string | undefined): Map<string, Entry> {
    return this.#forms.get(key ?? '') ?? new Map();
  }

  all(): Entry[] {
    return [...this.#forms.values()].flatMap((entries) => [...entries.values()]);
  }

  /** The entries of the form that the event sent. */
  sentBy({ form }: { form?: FormState }): Entry[] {
    return [...this.of(form?.key).values()];
  }

  /** Forgets the values that the app had replaced by the time that the form was sent. */
  sync({ key, reset = [], scripted = [] }: FormState): void {
    for (const name of [...reset, ...scripted.map((field) => field.name)]) this.of(key).delete(name);
  }

  clear(): void {
    this.#forms.clear();
  }
}

/** Leaves out names with no value. */
export function fieldsOf(entries: Pick<Entry, 'name' | 'values'>[]): FormFields {
  const pairs = entries.flatMap(({ name, values }): [string, FormFields[string]][] => {
    const last = values.at(-1);
    return last === undefined ? [] : [[name, isListName(name) ? values : last]];
  });
  return Object.fromEntries(pairs);
}

/** The recorded fields with the steps' values in their place. A field that had left the form by then stays out. */
export function overlay(recorded: FormFields, entries: Entry[]): FormFields {
  const fields = new Map(Object.entries(recorded));
  for (const entry of entries) {
    const isSentApart = ['check', 'choose', 'upload'].includes(entry.step.type);
    const value = fieldsOf([entry])[entry.name];
    if (value === undefined) fields.delete(entry.name);
    else if (fields.has(entry.name) || isSentApart) fields.set(entry.name, value);
  }
  return Object.fromEntries(fields);
}

export function valuesOf(step: FieldStep): FormValue[] {
  const { others = [], rank = others.length, value = 'on' } = step.field ?? {};
  switch (step.type) {
    case 'fill_in':
      return [...others.slice(0, rank), step.value, ...others.slice(rank)];
    case 'select':
      return step.options.map((option) => option.value ?? option.text);
    case 'upload':
      return step.files.map(($upload) => ({ $upload }));
    case 'uncheck':
      return others;
    default:
      return others.toSpliced(rank, 0, value);
  }
}

/** In a request, a browser ends each line of a value with CRLF. Over the socket it does not. */
export function asPosted<Data>(data: Data): Data {
  return mapDeep(data, (part) => (typeof part === 'string' ? part.replace(/\r?\n/g, '\r\n') : part));
}
