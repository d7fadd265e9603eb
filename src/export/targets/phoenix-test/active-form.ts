import { isSameJson } from '../../../common/json';
import { isListName } from '../../../flow/params';
import type { FormState, SentField } from '../../../flow/sent-event';
import type { Entry, FormValues } from '../../builders/in-process/form-values';

interface Held {
  key?: string;
  entries: Map<string, Entry>;
  /** A step that the user wrote has filled in some form. */
  unknown?: boolean;
}

/**
 * PhoenixTest remembers the values typed into one form, and sends them over those that the server has rendered. It
 * forgets them at `click_button` and at a page load, but not at `submit/1` or at live navigation. This follows that
 * memory, to tell whether a plain call would send what the browser sent.
 */
export class ActiveForm {
  #held: Held = { entries: new Map() };
  #outer: { views: string; held: Held } | undefined;

  constructor(private readonly values: FormValues) {}

  fill(entry: Entry | undefined): void {
    const key = entry?.step.field?.form;
    if (!entry) return void (this.#held = { ...this.#held, unknown: true });
    const entries = new Map(key === this.#held.key ? this.#held.entries : []);
    this.#held = { key, entries: entries.set(entry.name, entry) };
  }

  clear(): void {
    this.#held = { entries: new Map() };
  }

  /** What is typed inside a nested LiveView's `tap` block is gone after the block. */
  enter(views: string[] = []): void {
    if (this.#outer?.views === views.join()) return;
    if (this.#outer) this.#held = this.#outer.held;
    this.#outer = views.length > 0 ? { views: views.join(), held: this.#held } : undefined;
  }

  /** Whether `submit/1` would pick this form. */
  is(key: string): boolean {
    return this.#held.key === key || (this.#held.key === undefined && this.#held.unknown === true);
  }

  /** Whether a plain call would send these values, as after the `fill_in` that stands for a date picker. */
  holds(key: string, { name, values }: SentField): boolean {
    return this.#held.key === key && isSameJson(this.#held.entries.get(name)?.values, values);
  }

  /** Whether a plain call makes the entry's list. PhoenixTest adds to or takes from the one that it holds, and drops repeats. */
  buildsList({ name, values, step }: Entry): boolean {
    if (!isListName(name) || (step.type !== 'check' && step.type !== 'uncheck')) return true;
    const held = this.#held.key === step.field?.form ? this.#held.entries.get(name)?.values : undefined;
    const box = step.field?.value ?? 'on';
    const start = held ?? step.field?.others ?? [];
    const built = step.type === 'check' ? new Set([...start, box]) : start.filter((value) => value !== box);
    return isSameJson([...built].filter(Boolean).toSorted(), values.filter(Boolean).toSorted());
  }

  /** The names that a plain call would get wrong. `adding` is the entry of the call itself. */
  wrongNames({ key, typed = [], scripted = [] }: FormState, adding?: Entry): string[] {
    const held = new Map(this.#held.key === key ? this.#held.entries : []);
    if (adding) held.set(adding.name, adding);
    const wanted = this.values.of(key);
    const differs = (name: string): boolean => !isSameJson(held.get(name)?.values, wanted.get(name)?.values);
    const isScripted = (name: string): boolean => scripted.some((field) => field.name === name);
    const garbled = [...wanted.values()].filter(losesWhitespace).map(({ name }) => name);
    return [...new Set([...typed, ...garbled, ...held.keys()])].filter((name) => differs(name) && !isScripted(name));
  }
}

/** PhoenixTest reads a rendered textarea as it does any text, with its line breaks and runs of spaces collapsed. */
function losesWhitespace({ step, values }: Entry): boolean {
  return (
    step.field?.type === 'textarea' &&
    values.some((value) => typeof value === 'string' && /[\n\t]| {2}|^ | $/.test(value))
  );
}
