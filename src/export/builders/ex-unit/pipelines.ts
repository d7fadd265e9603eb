import * as ex from '../elixir';

/** A statement that reads a pipeline's result, and so ends the pipeline. */
export type Check = { kind: 'check'; statement: ex.Statement };
export type Piece = ex.Stage | Check;

export function check(statement: ex.Statement): Check {
  return { kind: 'check', statement };
}

/** Builds a test's body out of pipelines on several variables. A result is bound only if later code reads it. */
export class Pipelines {
  private readonly parts: (
    { name: string; head: ex.Expr; stages: ex.Stage[]; fresh: boolean } | (Check & { name: string })
  )[] = [];

  /** Without `rebinds`, the variables are handles that calls do not replace. */
  constructor(private readonly options = { rebinds: true }) {}

  /** Starts the variable afresh from `head`. */
  start(name: string, head: ex.Expr): void {
    this.parts.push({ name, head, stages: [], fresh: true });
  }

  add(name: string, pieces: Piece[]): void {
    for (const piece of pieces) {
      const last = this.parts.at(-1);
      if (piece.kind === 'check') this.parts.push({ ...piece, name });
      else if (last?.name === name && 'stages' in last) last.stages.push(piece);
      else this.parts.push({ name, head: ex.raw(name), stages: [piece], fresh: false });
    }
  }

  statements(): ex.Statement[] {
    const read = new Set<string>();
    const reversed = this.parts.toReversed().map((part): ex.Statement[] => {
      if ('statement' in part) {
        read.add(part.name);
        return [part.statement];
      }
      if (!part.fresh && part.stages.every(({ kind }) => kind === 'comment')) return part.stages;
      const pipeline = ex.pipe(part.head, part.stages);
      const statement = this.options.rebinds && read.has(part.name) ? ex.match(part.name, pipeline) : pipeline;
      if (part.fresh) read.delete(part.name);
      else read.add(part.name);
      return [statement];
    });
    return reversed.reverse().flat();
  }
}
