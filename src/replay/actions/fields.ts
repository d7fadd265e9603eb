import { objectOf, textOf } from '../../common/json';
import { baseName, fileBytes } from '../../flow/files';
import { formattedHtml } from '../../flow/rich-text';
import { resolveValue } from '../../secrets/stand-ins';
import type { FieldStep, StepOf } from '../../flow/step';
import { only } from '../../locate/dom';
import { elementText, withText } from '../../locate/phoenix-test/text';
import type { Command } from '../command';
import { Stuck } from '../waiter';
import { fire, moveFocus, tell, windowOf } from './events';
import { press, replaceHtml, replaceText } from './keyboard';
import { type Pointer, reveal } from './pointer';

const KEY_BINDINGS = '[phx-keydown], [phx-keyup], [phx-window-keydown], [phx-window-keyup]';

/** Does a field step. Says whether it changed the field. */
export function setField(step: FieldStep, field: Element, command: Command, pointer: Pointer): boolean {
  if (step.type === 'fill_in') fill(step, field, resolveValue(step.value, command.secrets));
  else if (step.type === 'select') select(step.options, field as HTMLSelectElement);
  else if (step.type === 'upload') upload(step, field as HTMLInputElement, command.files);
  else if ((field as HTMLInputElement).checked === (step.type !== 'uncheck')) return false;
  else pointer.click(field);
  // PhoenixTest sends the change at once. This event does not bubble, so it sets off no `phx-blur`.
  if (field.getAttribute('phx-debounce') === 'blur') tell(field, ['blur']);
  return true;
}

/** The options of a select step, or the text of one that the field lacks. Values hold record ids, so text comes first. */
export function optionsFor(
  { options }: Pick<StepOf<'select'>, 'options'>,
  field: Element,
): HTMLOptionElement[] | string {
  const all = [...field.querySelectorAll('option')];
  const found = options.map(
    ({ text, value, part }) =>
      all.find((option) => elementText(option) === text && option.value === value) ??
      all.find((option) => elementText(option) === text) ??
      all.find((option) => text === value && option.value === value) ??
      (part ? only(withText(all, part, false)) : undefined),
  );
  return options[found.indexOf(undefined)]?.text ?? (found as HTMLOptionElement[]);
}

function fill(step: StepOf<'fill_in'>, field: Element, text: string): void {
  // A Chrome recording does not say whether its field is a select.
  if (field.localName === 'select') return select([{ text, value: text }], field as HTMLSelectElement);
  reveal(field);
  moveFocus(field.ownerDocument, field);
  const html = (field as HTMLElement).isContentEditable ? formattedHtml(step) : undefined;
  if (html) replaceHtml(field, html);
  else type(step, field, text);
}

function type({ events }: StepOf<'fill_in'>, field: Element, text: string): void {
  const keyEvent = events?.findLast(({ type }) => type === 'keydown' || type === 'keyup');
  const recordedKey = keyEvent && 'params' in keyEvent ? textOf(objectOf(keyEvent.params).key) : undefined;
  // A key that the recording did not send must not reach a binding.
  const isKeyless = events && !keyEvent && field.ownerDocument.querySelector(KEY_BINDINGS);
  let isDone = false;
  const edit = (): void => {
    if (!isDone) replaceText(field, text);
    isDone = true;
  };
  if (!isKeyless) press(field, recordedKey ?? [...text.trimEnd()].at(-1) ?? 'Backspace', [], edit);
  edit();
}

function select(wanted: StepOf<'select'>['options'], field: HTMLSelectElement): void {
  const options = optionsFor({ options: wanted }, field);
  if (typeof options === 'string') throw new Stuck({ message: `The field has no option "${options}".` });
  reveal(field);
  moveFocus(field.ownerDocument, field);
  for (const option of field.options) option.selected = options.includes(option);
  fire(field, 'input');
  fire(field, 'change');
}

function upload(step: StepOf<'upload'>, input: HTMLInputElement, files: Command['files']): void {
  if (step.omitted) throw new Stuck({ message: `${step.omitted} Choose a smaller file for this step.` });
  const view = windowOf(input);
  const transfer = new view.DataTransfer();
  for (const name of step.files) {
    const file = files[name] ?? { type: '', base64: '' };
    transfer.items.add(new view.File([fileBytes(file)], baseName(name), { type: file.type }));
  }
  input.files = transfer.files;
  fire(input, 'input');
  fire(input, 'change');
}
