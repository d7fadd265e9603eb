import type { SecretKind } from './stand-ins';

/** How one sort of secret is named. Each pattern matches whole words of `wordsOf(name)`. */
interface SecretWords {
  /** What a step stores in its place. A secret that no person types has no kind. */
  kind?: SecretKind;
  /** Names that mean this secret and little else. A step gives up the value that was typed for them. */
  certain: string[];
  /** Words that can follow a certain name without changing its meaning. */
  endings?: string[];
  /** Names that often mean it. They are enough wherever a wrong guess loses little: captures, snapshots and rows. */
  likely: string[];
}

export const SECRET_WORDS: SecretWords[] = [
  {
    kind: 'password',
    certain: ['\\w*pass(word|wd|phrase|code)', 'pwd'],
    endings: ['confirm\\w*', 'again', 'repeat', '\\d'],
    likely: ['\\w*pass(word|wd|phrase|code)(s|hash|digest|salt)', 'pass', 'pw(hash)?'],
  },
  { kind: 'card_number', certain: ['(card|cc) ?(number|num|no)', 'credit ?card'], likely: [] },
  { kind: 'card_code', certain: ['cv[cv]2?', 'csc', 'security code'], likely: ['(card|cc) ?code', 'security ?codes?'] },
  { kind: 'card_expiry', certain: ['(card|cc) exp\\w*'], endings: ['date'], likely: ['(card|cc)exp\\w*'] },
  { kind: 'code', certain: ['t?otp', '[2m]fa'], endings: ['code', 'token', '\\d'], likely: ['hotp'] },
  {
    kind: 'code',
    certain: ['(one time|verification|auth\\w*) code', '^pin'],
    likely: ['pin', '(one time|verification|confirmation|auth|recovery|backup|sms|login|factor) ?codes?'],
  },
  { certain: [], likely: ['secrets?', 'credentials?', '(api|access|private|signing|encryption) ?keys?', 'ssn'] },
  { certain: [], likely: ['\\w*tokens?', 'csrf', 'jwt', 'bearer', 'authorization', 'cookies?', 'session ?id'] },
  { certain: [], likely: ['stash id', 'stashed state'] },
];
