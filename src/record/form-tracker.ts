import type { Foreign, FormState } from '../flow/sent-event';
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
  stateOf(form: Element, sent: Values, view: TestView, { submitter, isLive, partial }: Sending): FormState {
    const key = this.keyOf(form);
    const seen = seeFromTop(form, view);
    const server = seen.place ? undefined : seen.element;
    const state: FormState = { key, submitter: buttonData(submitter) };
    if (!server) return state;

    const fields = fieldsOf(server);
    const rendered = valuesOf(renderedPairs(fields));
    const touched = this.#touched.get(key) ?? new Map<string, string[]>();
    const read = valuesOf(formData(server));
    const listed = [...server.querySelectorAll('[name]:disabled'), ...fields].map((field) =>
      field.getAttribute('name'),
    );
    const names = valuesOf([...sent.keys(), ...(partial ? [] : listed)].map((name) => [name ?? '', '']));
    for (const name of names.keys()) {
      if (name === state.submitter?.name) continue;
      const values = sent.get(name) ?? [];
      const foreign = (): Foreign => ({
        name,
        values: values.map((value) => this.secrets.sent(name, value)),
        locator: this.#locatorOf(form, name, view),
      });
      const isRendered = sameValues(values, rendered.get(name));
      if (touched.has(name) && sameValues(values, touched.get(name))) {
        if (!isRendered) (state.typed ??= []).push(name);
      } else if (!isRendered || (values.length === 0 && !sameValues(values, read.get(name)))) {
        (state.scripted ??= []).push(foreign());
      } else {
        if (touched.has(name)) (state.reset ??= []).push(name);
        // LiveViewTest adds what PhoenixTest has passed over. In a request nothing does.
        const isRead = isSameList(values, read.get(name) ?? (isLive ? values : []));
        if (!isRead && !partial) (state.misread ??= []).push(foreign());
        else if (!isLive && values.length === 1 && !read.has(name)) (state.blank ??= []).push(foreign());
      }
    }
    state.css = uniqueSelector(server, searchIn(view.pageOf(server), view, this.host.settings));
    state.validates = server.hasAttribute('phx-change') || undefined;
    state.diverted = isLive ? undefined : whyDiverted(form, submitter);
    state.firstButton = buttonData(server.querySelector('button:not([type="button"])'));
    return state;
  }

  /** A test can fill in a labelled field that a date picker or a password manager has set. */
  #locatorOf(form: Element, name: string, view: TestView): Foreign['locator'] {
    const field = only(fieldsOf(form).filter((each) => each.name === name));
    if (!field?.matches(FILLABLE)) return undefined;
    return describeTarget(field, view, this.host.settings, { type: 'fill_in' }).target.locator;
  }
}

function buttonData(button: Element | null | undefined): FormState['submitter'] {
  const name = button?.getAttribute('name');
  return name ? { name, value: button?.getAttribute('value') ?? '' } : undefined;
}
