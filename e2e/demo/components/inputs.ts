import { type Attributes, attrs, each, heex, type Part, rooted, type Template } from '../engine/template';
import type { Values } from '../engine/view';

export type Errors = Record<string, string | false | undefined>;
export type Choice = [value: string, label: string];

export interface Field {
  id: string;
  name: string;
  value: string;
  /** All the values of a `name[]` field. */
  list: string[];
  error?: string;
}

/** Like `to_form`: gives each field its id, name, value and error. An untouched field shows no error. */
export function formOf(as: string, values: Values, errors: Errors = {}): (key: string) => Field {
  return (key) => {
    const name = `${as}[${key}]`;
    const error = (!values.has(`${as}[_unused_${key}]`) && errors[key]) || undefined;
    return {
      id: `${as}_${key}`,
      name,
      value: values.getAll(name).at(-1) ?? '',
      list: values.getAll(`${name}[]`),
      error,
    };
  };
}

export function hasErrors(errors: Errors): boolean {
  return Object.values(errors).some(Boolean);
}

export function blankError({ value }: Field): string | false {
  return value.trim() === '' && "can't be blank";
}

export function input(field: Field, label: string, type = 'text', rest: Attributes = {}): Template {
  const { id, name, error } = field;
  const value = type !== 'password' && field.value;
  const className = error ? 'input input-error' : 'input';
  return labelled(field, label, heex`<input${attrs({ type, name, id, value, class: className, ...rest })}>`);
}

export function textarea(field: Field, label: string, rest: Attributes = {}): Template {
  const { id, name, value, error } = field;
  const className = error ? 'textarea textarea-error' : 'textarea';
  // A parser drops the first newline in a textarea, so one is added for it to drop.
  return labelled(
    field,
    label,
    heex`<textarea${attrs({ id, name, class: className, ...rest })}>${`\n${value}`}</textarea>`,
  );
}

export function select(field: Field, label: string, choices: Choice[], multiple = false): Template {
  const chosen = multiple ? field.list : [field.value];
  const options = each(
    choices,
    ([value]) => value,
    ([value, text]) =>
      heex`<option${attrs({ selected: value !== '' && chosen.includes(value), value })}>${text}</option>`,
  );
  const name = multiple ? `${field.name}[]` : field.name;
  return labelled(
    field,
    label,
    heex`<select${attrs({ id: field.id, name, class: 'select', multiple })}>${options}</select>`,
  );
}

export function checkbox({ id, name, value }: Field, label: string): Template {
  return rooted`<div class="fieldset">
  <label for="${id}">
    <input type="hidden" name="${name}" value="false">
    <span class="label choice">
      <input type="checkbox" id="${id}" name="${name}" value="true"${attrs({ checked: value === 'true' })} class="checkbox">${label}
    </span>
  </label>
</div>`;
}

export function radios({ id, name, value: chosen }: Field, legend: string, choices: Choice[]): Template {
  const buttons = each(
    choices,
    ([value]) => value,
    ([value, text]) => heex`
  <label class="choice"><input type="radio" id="${id}_${value}" name="${name}" value="${value}"${attrs({ checked: value === chosen })} class="radio">${text}</label>`,
  );
  return rooted`<fieldset class="fieldset">
  <legend class="label">${legend}</legend>${buttons}
</fieldset>`;
}

function labelled({ id, error }: Field, label: string, control: Part): Template {
  return rooted`<div class="fieldset">
  <label for="${id}">
    <span class="label">${label}</span>
    ${control}
  </label>
  ${error && heex`<p class="text-error">${error}</p>`}
</div>`;
}
