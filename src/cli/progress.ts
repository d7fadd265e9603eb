import type { Ora } from 'ora';

/** Says on standard error what a long step is doing: with a spinner in a terminal, and as lines elsewhere. */
export class Progress {
  private constructor(private readonly spinner?: Ora) {}

  static async start(): Promise<Progress> {
    if (!process.stderr.isTTY) return new Progress();
    const { default: ora } = await import('ora');
    return new Progress(ora({ discardStdin: false }));
  }

  readonly show = (text: string): void => {
    if (this.spinner) this.spinner.start(text);
    else console.error(`${text}…`);
  };

  /** Prints another program's output without leaving the spinner in it. */
  readonly log = (text: string): void => {
    this.spinner?.clear();
    process.stderr.write(text);
  };

  stop(): void {
    this.spinner?.stop();
  }
}
