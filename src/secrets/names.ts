import { wordsOf } from './spellings';
import { SECRET_WORDS } from './words';

export const REMOVED = '[removed]';

const ANY_SECRET = new RegExp(
  `\\b(${SECRET_WORDS.flatMap(({ certain, likely }) => [...certain, ...likely]).join('|')})\\d*\\b`,
);
const MAX_NAME_LENGTH = 200;

/**
 * Whether a param, an attribute or a database column may hold a secret. It goes by words, so `user[currentPassword]`
 * and `password_changed_at` count, and `passenger` does not.
 */
export function isSecretName(name: string): boolean {
  return ANY_SECRET.test(wordsOf(name.slice(-MAX_NAME_LENGTH)));
}

export function isSecretField(attributes: Map<string, string>): boolean {
  if (attributes.get('type')?.toLowerCase() === 'password') return true;
  return ['autocomplete', 'name'].some((attribute) => isSecretName(attributes.get(attribute) ?? ''));
}
