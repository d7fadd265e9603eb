import type { FormState, SentField } from '../flow/sent-event';
import { describeTarget, searchIn, seeFromTop } from '../locate/describe-target';
import { only } from '../locate/dom';
import { formData, whyDiverted } from '../locate/phoenix-test/forms';
import { uniqueSelector } from '../locate/routes';
import type { TestView } from '../locate/test-view';
import { currentPairs, fieldsOf, isSameList, renderedPairs, sameValues, type Values, valuesOf } from './form-values';
import type { RecorderHost } from './host';
import type { SecretKeeper } from './secret-keeper';

const FILLABLE = 'textarea, input:not([type=hidden], [type=checkbox], [type=radio], [type=file])';

export interface Sending {
  submitter?: Element | null;
  /** Over the socket, not as a request. */
  isLive: boolean;
  /** By one input's own phx-change, which sends that input alone. */
  partial?: boolean;
}

/** Knows what steps have left in each form, so that it can say where each value that a form sends came from. */
export class FormTracker {
  readonly #touched = new Map<string, Values>();

  constructor(
    private readonly host: RecorderHost,
    private readonly secrets: SecretKeeper,
  ) {}

  /** Forms are the same to PhoenixTest when their ids are, or else their attributes. */
  keyOf(form: Element): string {
    const named = ['phx-submit', 'phx-change', 'action'].map((name) => form.getAttribute(name)?.slice(0, 60));
    const position = [...form.ownerDocument.getElementsByTagName('form')]
      .filter((other) => ['phx-submit', 'action'].every((name) => other.getAttribute(name) === form.getAttribute(name)))
      .indexOf(form as HTMLFormElement);
    return form.getAttribute('id') || `${named.find(Boolean) ?? 'form'}${position > 0 ? ` ${position + 1}` : ''}`;
  }

  /** Notes what a step has just left under a field's name. */
  touch(form: Element, name: string): void {
    const values = valuesOf(currentPairs(fieldsOf(form).filter((field) => field.name === name)));
    const key = this.keyOf(form);
    this.#touched.set(key, (this.#touched.get(key) ?? new Map()).set(name, values.get(name) ?? []));
  }

  /** What steps have left under a name, if any has touched it. */
  left(form: Element | null, name: string): string[] | undefined {
    return form ? this.#touched.get(this.keyOf(form))?.get(name) : undefined;
  }

  /** Compares what the browser sends with what the server rendered. */
  stateOf(form: Element, sent: Values, view: TestView, sending: Sending): FormState {
    const key = this.keyOf(form);
    const seen = seeFromTop(form, view);
    const server = seen.place ? undefined : seen.element;
    const state: FormState = { key, submitter: buttonData(sending.submitter) };
    if (!server) return state;

    const rendered = valuesOf(renderedPairs(fieldsOf(server)));
    const read = valuesOf(formData(server));
    const names = namesOf(sent, sending.partial ? undefined : server).filter((name) => name !== state.submitter?.name);
    for (const name of names) {
      const versions = {
        sent: sent.get(name) ?? [],
        typed: this.left(form, name),
        rendered: rendered.get(name),
        read: read.get(name),
      };
      for (const kind of differencesOf(versions, sending)) {
        if (kind === 'typed' || kind === 'reset') (state[kind] ??= []).push(name);
        else (state[kind] ??= []).push(this.#sentField(form, name, versions.sent, view));
      }
    }
    return {
      ...state,
      css: uniqueSelector(server, searchIn(view.pageOf(server), view, this.host.settings)),
      validates: server.hasAttribute('phx-change') || undefined,
      diverted: sending.isLive ? undefined : whyDiverted(form, sending.submitter),
      firstButton: buttonData(server.querySelector('button:not([type="button"])')),
    };
  }

  /** A test can fill in a labelled field that a date picker or a password manager has set. */
  #sentField(form: Element, name: string, sent: string[], view: TestView): SentField {
    const values = sent.map((value) => this.secrets.sent(name, value));
    const field = only(fieldsOf(form).filter((each) => each.name === name));
    if (!field?.matches(FILLABLE)) return { name, values };
    const { target, seen } = describeTarget(field, view, this.host.settings, { type: 'fill_in' });
    return { name, values, locator: target.locator, readonly: seen.element?.hasAttribute('readonly') || undefined };
  }
}

/** One name's values: as the browser sent them, as steps left them, as the server rendered them, and as PhoenixTest reads that. */
interface Versions {
  sent: string[];
  typed: string[] | undefined;
  rendered: string[] | undefined;
  read: string[] | undefined;
}

/** The lists of a `FormState` that a name belongs in. */
type Difference = 'typed' | 'reset' | 'scripted' | 'misread' | 'blank';

function differencesOf(versions: Versions, sending: Sending): Difference[] {
  const { sent, typed, rendered, read } = versions;
  const isRendered = sameValues(sent, rendered);
  if (typed && sameValues(sent, typed)) return isRendered ? [] : ['typed'];
  const isLeftOut = sent.length === 0 && !sameValues(sent, read);
  if (!isRendered || isLeftOut) return ['scripted'];
  return [...(typed ? ['reset' as const] : []), ...misreadings(versions, sending)];
}

/** Of a value that is as the server rendered it. LiveViewTest adds what PhoenixTest has passed over; in a request nothing does. */
function misreadings({ sent, read }: Versions, { isLive, partial }: Sending): Difference[] {
  if (!partial && !isSameList(sent, read ?? (isLive ? sent : []))) return ['misread'];
  return !isLive && sent.length === 1 && !read ? ['blank'] : [];
}

/** The names that were sent, and those that the server's form has besides. */
function namesOf(sent: Values, server: Element | undefined): string[] {
  const listed = server ? [...server.querySelectorAll('[name]:disabled'), ...fieldsOf(server)] : [];
  const all = [...sent.keys(), ...listed.map((field) => field.getAttribute('name') ?? '')];
  return [...valuesOf(all.map((name) => [name, ''])).keys()];
}

function buttonData(button: Element | null | undefined): FormState['submitter'] {
  const name = button?.getAttribute('name');
  return name ? { name, value: button?.getAttribute('value') ?? '' } : undefined;
}
