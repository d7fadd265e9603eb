import { objectOf, textOf } from '../../common/json';
import { isCardNumber } from '../../secrets/spellings';
import type { SocketEvent } from '../frames/events';
import { formEventOf } from '../frames/form';
import { decodeFrame, type Message } from '../frames/frame';
import { diffOf } from '../frames/live-view';
import { isSecretField, isSecretName } from '../../secrets/names';
import { fieldsIn } from '../../common/html-tags';
import { Views } from '../views/views';

const VALUE_BINDINGS = ['phx-keyup', 'phx-keydown', 'phx-blur', 'phx-focus', 'phx-click'];

/** What a capture's HTML says is secret, beyond what names alone give away. */
export class SecretFields {
  #names = new Set<string>();
  /** Events bound on a secret field, which send its value without its name. */
  #events = new Set<string>();
  #topics = new Set<string>();
  /** The values that the server rendered into secret fields, by the frame after which they stood there. */
  readonly rendered = new Map<SocketEvent, string[]>();

  constructor(events: SocketEvent[]) {
    const views = new Views();
    const scanned = new Map<string, string>();
    for (const event of events) {
      const decoded = event.kind === 'frame' ? decodeFrame(event.data, event.direction) : undefined;
      if (event.kind !== 'frame' || !decoded?.ok) continue;
      const { message } = decoded;
      views.apply(message, event.direction);
      const form = formEventOf(message);
      for (const [name, value] of form?.fields ?? []) if (isCardNumber(value)) this.#names.add(name);

      const mayShowFields = diffOf(message) && /value|<input|<textarea|<select|password/i.test(String(event.data));
      const html = form || mayShowFields ? views.html(message.topic) : undefined;
      if (html === undefined || html === scanned.get(message.topic)) continue;
      scanned.set(message.topic, html);
      this.#scan(html, message.topic, event);
    }
  }

  has(name: string): boolean {
    return this.#names.has(name) || isSecretName(name);
  }

  /** The names as they are among the server's params: `pin` for `user[pin]`. */
  keys(): Set<string> {
    return new Set(Array.from(this.#names, (name) => name.split(/[[\]]+/).findLast(Boolean) ?? name));
  }

  /** The keys of this event's `value` that may hold what was typed into a secret field. */
  typedKeys(message: Message): string[] {
    const { event, type, value } = objectOf(message.payload);
    if (message.event !== 'event') return [];
    if (this.#events.has(textOf(event) ?? '')) return ['value', 'key'];
    // A binding on the window hears every key, whichever field has the focus.
    const isCharacter = (type === 'keyup' || type === 'keydown') && textOf(objectOf(value).key)?.length === 1;
    return isCharacter && this.#topics.has(message.topic) ? ['key'] : [];
  }

  #scan(html: string, topic: string, event: SocketEvent): void {
    const values: string[] = [];
    for (const field of fieldsIn(html).filter(isSecretField)) {
      const type = field.get('type');
      if (type === 'checkbox' || type === 'radio' || type === 'submit') continue;
      const name = field.get('name');
      if (name) this.#names.add(name);
      if (type !== 'hidden') this.#topics.add(topic);
      values.push(field.get('value') ?? '');
      for (const binding of VALUE_BINDINGS) for (const bound of eventsIn(field.get(binding))) this.#events.add(bound);
    }
    if (values.length > 0) this.rendered.set(event, values);
  }
}

/** A binding is an event's name, or JS commands that may push some. */
function eventsIn(binding: string | undefined): string[] {
  if (!binding?.startsWith('[')) return binding ? [binding] : [];
  return Array.from(binding.matchAll(/"event":"([^"]*)"/g), (match) => match[1] ?? '');
}
