import { wordsOf } from './spellings';
import type { SecretKind } from './stand-ins';
import { SECRET_WORDS } from './words';

const TYPED = SECRET_WORDS.filter(({ kind }) => kind).map(({ kind, certain, endings }) => {
  const name = `\\b(${certain.join('|')})${endings ? `( (${endings.join('|')}))?` : ''}`;
  return { kind, atEnd: new RegExp(`${name}$`), anywhere: new RegExp(`${name}\\d*\\b`) };
});

/**
 * By a name such as `user[current_password]`, `cardNumber` or a label's text. Its last words count, so that
 * `password_hint` is no secret. `anywhere` is for when the field's type is not known, and a miss would store one.
 */
export function secretKindOfName(name: string, { anywhere = false } = {}): SecretKind | undefined {
  const words = wordsOf(name);
  return TYPED.find((secret) => (anywhere ? secret.anywhere : secret.atEnd).test(words))?.kind;
}
