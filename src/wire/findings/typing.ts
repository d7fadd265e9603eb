import { fieldsIn } from '../../common/html-tags';
import { objectOf, textOf } from '../../common/json';
import { clip } from '../../common/units';
import type { Exchange } from '../capture/exchange';
import { formEventOf } from '../frames/form';
import type { Message } from '../frames/frame';
import type { Views } from '../views/views';

/** This many events from one field, each a character and at most `gapMs` after the last, are one for every key. */
export const TYPING = { events: 6, gapMs: 1000 };

export interface Streak {
  /** The field, as a finding names it. */
  field: string;
  count: number;
  /** The number of its first message. */
  first: number;
  /** Undefined until the streak is long enough to ask. A slow typist in a debounced field gives false. */
  isEveryKey?: boolean;
}

interface Keystroke {
  text: string;
  key: string;
  field: string;
  isFrom(attributes: Map<string, string>): boolean;
}

/** Finds the runs of events that come from typing into one field. */
export class Typing {
  #streaks = new WeakMap<Exchange, Streak>();
  #last: { streak: Streak; key: string; time: number; length: number } | undefined;

  streakOf(exchange: Exchange): Streak | undefined {
    return this.#streaks.get(exchange);
  }

  observe(exchange: Exchange, message: Message, views: Views): Streak | undefined {
    const stroke = keystrokeIn(exchange, message);
    if (!stroke) return undefined;
    const { key, field, isFrom } = stroke;
    const [last, time, length] = [this.#last, exchange.time, stroke.text.length];
    const goesOn = last?.key === key && time - last.time <= TYPING.gapMs && Math.abs(length - last.length) <= 1;
    const streak: Streak = goesOn ? last.streak : { field, count: 0, first: exchange.number };
    // A slider or a select sends values of one length, and is no typing.
    if (!goesOn || length !== last.length) streak.count++;
    this.#last = { streak, key, time, length };
    this.#streaks.set(exchange, streak);
    if (streak.count >= TYPING.events)
      streak.isEveryKey ??= !fieldsIn(views.html(exchange.topic) ?? '')
        .filter(isFrom)
        .some(isRateLimited);
    return streak;
  }
}

function keystrokeIn({ topic, name }: Exchange, message: Message): Keystroke | undefined {
  const form = formEventOf(message);
  const { type, value } = objectOf(message.payload);
  const isKey = type === 'keyup' || type === 'keydown';
  const text = isKey ? textOf(objectOf(value).value) : form?.fields.findLast(([each]) => each === form.target)?.[1];
  if (text === undefined) return undefined;
  return {
    text,
    key: `${topic} ${name} ${form?.target}`,
    field: form?.target ? clip(form.target, 100) : `The field behind "${name}"`,
    isFrom: (field) => (form ? field.get('name') === form.target : field.get(`phx-${type}`) === name),
  };
}

function isRateLimited(field: Map<string, string>): boolean {
  return field.has('phx-debounce') || field.has('phx-throttle');
}
