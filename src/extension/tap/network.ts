const MAX_LATENCY_MS = 60_000;

/** The faults that the user asked for. With none, everything passes straight through. */
export class Network {
  offline = false;
  #latency = 0;
  #delayed: { due: number; send: () => void }[] = [];
  #cuts = new Set<() => void>();
  #held: (() => void)[] = [];

  setLatency(ms: number): void {
    this.#latency = Math.min(Math.max(ms, 0), MAX_LATENCY_MS) || 0;
  }

  /** Still true after the latency is turned off, while frames wait: they must keep their order. */
  get slow(): boolean {
    return this.#latency > 0 || this.#delayed.length > 0;
  }

  delay(send: () => void): void {
    this.#delayed.push({ due: performance.now() + this.#latency, send });
    if (this.#delayed.length === 1) this.#schedule();
  }

  /** Runs `cut` at the next drop. Returns a function that takes it back. */
  onDrop(cut: () => void): () => void {
    this.#cuts.add(cut);
    return () => this.#cuts.delete(cut);
  }

  onRestore(resume: () => void): void {
    this.#held.push(resume);
  }

  drop(): void {
    this.offline = true;
    const cuts = [...this.#cuts];
    this.#cuts.clear();
    for (const cut of cuts) cut();
  }

  restore(): void {
    this.offline = false;
    for (const resume of this.#held.splice(0)) resume();
  }

  #schedule(): void {
    const [next] = this.#delayed;
    if (!next) return;
    setTimeout(
      () => {
        this.#delayed.shift();
        this.#schedule();
        next.send();
      },
      Math.ceil(next.due - performance.now()),
    );
  }
}
