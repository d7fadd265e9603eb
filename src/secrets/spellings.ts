const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const LONG_MIXED_CASE = /^(?=.*[A-Z])(?=.*[a-z]).{40}/;

/** By its length, its first digit and the Luhn check. Timestamps start with 1, so none passes. */
export function isCardNumber(value: string, [shortest, longest] = [13, 19]): boolean {
  const digits = value.replace(/[ -]/g, '');
  if (digits.length < shortest || digits.length > longest || !/^[2-6]\d+$/.test(digits)) return false;
  const doubled = (digit: number): number => (digit > 4 ? digit * 2 - 9 : digit * 2);
  const sum = [...digits].reverse().reduce((total, digit, index) => total + (index % 2 ? doubled(+digit) : +digit), 0);
  return sum % 10 === 0;
}

/** Whether part of an address is a token. A slug seldom goes from a letter to a digit, or to a capital, inside a word. */
export function looksRandom(part: string): boolean {
  if (UUID.test(part)) return false;
  const turns = part.match(/[a-z](?=[A-Z\d])|\d(?=[a-zA-Z])|[A-Z](?=\d)/g) ?? [];
  return turns.length >= 3 || LONG_MIXED_CASE.test(part);
}

/** The value as it is, and as HTML, a form, a URL and JSON spell it. */
export function spellingsOf(value: string): string[] {
  const inForm = new URLSearchParams({ '': value }).toString().slice(1);
  const inHtml = value.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
  return [...new Set([value, inHtml, inForm, inForm.replaceAll('+', '%20'), JSON.stringify(value).slice(1, -1)])];
}

/** `user[currentPassword]` gives `user current password`. */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase();
}
