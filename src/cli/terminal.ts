import { InvalidArgumentError } from 'commander';

/** A page's text must not move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** Resolves at Ctrl+C, or when the terminal closes. From the call on, those no longer end the process. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) =>
    ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'].forEach((signal) => process.on(signal, () => resolve())),
  );
}

/** Gives a parser for an option. `advice` says what to give in place of a wrong value. */
export function wholeNumber(min: number, max: number, advice: string): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < min || Number(text) > max) throw new InvalidArgumentError(advice);
    return Number(text);
  };
}
