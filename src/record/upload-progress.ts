import { objectOf, textOf } from '../common/json';
import { baseName } from '../flow/files';
import type { Message } from '../wire/frames/frame';
import type { Draft, StepLog } from './step-log';

/** One choice of files in a `live_file_input`. */
interface Choice {
  draft: Draft;
  /** The entries that the input held after it, by their refs, with their file names. */
  entries: Map<string, string>;
}

/**
 * Reads from the protocol what became of chosen files. A LiveView takes no file while the input holds one that it
 * refuses, and it says so in no way that all versions share. A choice is therefore held back until every file that
 * the input then held has been uploaded.
 */
export class UploadProgress {
  #choices: Choice[] = [];
  readonly #uploaded = new Set<string>();
  #late: { draft: Draft; file: string }[] = [];

  constructor(private readonly steps: StepLog) {}

  /** Takes the change event that an upload step has sent. */
  announced(draft: Draft, { payload }: Message): void {
    const listed = Object.values(objectOf(objectOf(payload).uploads))
      .flat()
      .map(objectOf);
    if (draft.step?.type !== 'upload' || listed.length === 0) return;
    const entries = new Map(listed.map(({ ref, name }) => [String(ref), textOf(name) ?? '']));
    this.#choices = [...this.#choices.filter((choice) => choice.draft !== draft), { draft, entries }];
    this.#judge();
  }

  /** Takes the browser's report on an entry. */
  progressed({ payload }: Message): void {
    const { entry_ref: entry, progress } = objectOf(payload);
    const ref = String(entry);
    if (progress !== 100 || this.#uploaded.has(ref)) return;
    this.#uploaded.add(ref);
    const choice = this.#choices.find(({ entries }) => entries.has(ref));
    const step = choice?.draft.step;
    const file = step?.type === 'upload' && step.files.find((name) => baseName(name) === choice?.entries.get(ref));
    if (choice && file && !this.steps.isLatest(choice.draft)) this.#late.push({ draft: choice.draft, file });
    this.#judge();
  }

  /** The files of held-back choices that have been uploaded since this was last asked. */
  takeLate(): string[] | undefined {
    const files = this.#late.filter(({ draft }) => draft.step?.type === 'upload' && draft.step.heldBack);
    this.#late = [];
    return files.length > 0 ? files.map(({ file }) => file) : undefined;
  }

  #judge(): void {
    for (const { draft, entries } of this.#choices) {
      const isWhole = [...entries.keys()].every((ref) => this.#uploaded.has(ref));
      this.steps.amend(draft, { heldBack: isWhole ? undefined : true });
    }
  }
}
