import { isSecretName } from '../secrets/names';

// A token in an address lets whoever holds it in, as that of a login link or an invitation does. No flow stores one.

/** Stands where a token was. */
export const TOKEN_MARK = '*';

/** A `Phoenix.Token` or a JWT. */
const SIGNED = /^(?:SFMyNTY|XCP|QTEyOEdDTQ|eyJ[\w-]+)\.[\w.=%-]{16,}$/;
/** 128 bits take 22 characters of base64, and 32 of hex. A ULID, which is a record's id, has 26 in one case. */
const BASE64 = /^(?=.*[a-z])(?=.*[A-Z])(?:[\w+-]|%2[BF]){22,}(?:=|%3D){0,2}$/;
const ONE_CASE = /^(?=.*\d)(?=.*\D)(?:[a-z\d]{32,}|[A-Z\d]{32,})$/;
/** A UUID in base62 or base32 after the name of its kind, such as `usr_…`. */
const PREFIXED_ID = /^[a-z]{2,12}_[A-Za-z\d]{20,26}$/;
/** Erlang's term format in base64, as a pagination cursor is. */
const CURSOR = /^g[1-3][A-Za-z]{1,3}AA/;
const ENCODED_PATH = /^%2F[a-z_-]+%2F/;
const MIN_NAMED_LENGTH = 6;
/** Words change from a small letter to a capital, or to a digit, far less often than random text does. */
const MIN_CHANGES = 0.3;

/** The tokens in an address, as they are spelled there. */
export function tokensOf(address: string): string[] {
  const [pathname = '', ...rest] = address.replace(/^[a-z]+:\/\/[^/]*/i, '').split(/[?#&]/);
  return [...pathname.split('/').filter(looksLikeToken), ...rest.flatMap(tokensInParam)];
}

export function maskTokens(address: string): string {
  return tokensOf(address).reduce((rest, token) => rest.replaceAll(token, TOKEN_MARK), address);
}

/** Masks the tokens of every address in a text. */
export function maskTokensIn(text: string): string {
  return text.replace(/\/[^\s"'<>()]{12,}(?<![.,;])/g, maskTokens);
}

/** A param can hold another address, such as the page to return to. */
function tokensInParam(pair: string): string[] {
  const name = pair.slice(0, Math.max(pair.indexOf('='), 0));
  const value = name ? pair.slice(name.length + 1) : pair;
  const isNamed = /token|jwt|secret|key/i.test(name) && isSecretName(name.replace(/%5[BD]/gi, ' '));
  if (looksLikeToken(value) || (isNamed && value.length >= MIN_NAMED_LENGTH)) return [value];
  return /^(?:\/|%2F|https?(?::|%3A))/i.test(value) ? value.split(/\/|%2F|%3[DF]|%26/i).filter(looksLikeToken) : [];
}

function looksLikeToken(text: string): boolean {
  if (SIGNED.test(text) || ONE_CASE.test(text)) return true;
  const isSomethingElse = [CURSOR, PREFIXED_ID, ENCODED_PATH].some((form) => form.test(text));
  return BASE64.test(text) && !isSomethingElse && isRandom(text);
}

function isRandom(text: string): boolean {
  const runs = text.match(/[A-Z]?[a-z]{3,}|[a-z]+|[A-Z]+|\d+/g) ?? [];
  return runs.length / text.length >= MIN_CHANGES;
}
