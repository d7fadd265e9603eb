import { flowFileOf, safeFileName } from '../flow/files';
import { MAX_UPLOAD_BYTES } from '../flow/limits';
import { originOf } from '../locate/dom';
import { begin, type Context } from './context';
import { fieldFacts, noteChange } from './fields';
import type { Draft } from './step-log';

const MIB = 2 ** 20;
/** Base64 adds a third, and the flow must stay small enough to be opened. */
const MAX_TOTAL_BYTES = 140 * MIB;

/** Gives a function that waits until every chosen file is written. */
export function recordUploads(context: Context): () => Promise<unknown> {
  const { host, steps } = context;
  const reading = new Set<Promise<void>>();

  const latest = new WeakMap<Element, Draft>();
  const record = (input: HTMLInputElement, chosen: File[]): void => {
    const kept = chosen.map((file) => ({ file, ...keep(context, file) }));
    // The flow is valid only while it holds each file that a step names, so an empty one stands in until it is read.
    for (const { name, file } of kept) host.write({ op: 'file', name, file: { type: file.type, base64: '' } });
    const files = kept.map(({ name }) => name);
    const omitted = kept.map((each) => each.omitted).find(Boolean);
    // The button that opened the file chooser is part of this one intent.
    const opener = steps.gesture;
    if (opener?.kind === 'click' && steps.isLatest(opener) && opener.step?.events?.length === 0 && opener.opensChooser)
      steps.retract(opener);
    const draft = begin(context, 'field', input, (begun) => ({
      type: 'upload',
      ...fieldFacts(context, begun, input, { type: 'upload' }),
      files,
      omitted: omitted ?? `${chosen[0]?.name} was still being read when the page left, so its content was not kept.`,
    }));
    const replaced = !input.multiple && input.getAttribute('data-phx-active-refs') ? latest.get(input) : undefined;
    latest.set(input, draft);
    draft.unsent = true;
    noteChange(context, draft, chosen[0]?.name);
    if (replaced) steps.amend(replaced, { refused: true });

    const reads = kept
      .filter((each) => !each.omitted)
      .map(async ({ name, file }) => host.write({ op: 'file', name, file: await flowFileOf(file) }));
    const read = Promise.all(reads).then(
      () => steps.amend(draft, { omitted }),
      () => steps.amend(draft, { omitted: 'A chosen file could not be read, so its content was not kept.' }),
    );
    reading.add(read);
    void read.finally(() => reading.delete(read));
  };

  host.listen('click', (event) => {
    if (!event.isTrusted && steps.gesture && originOf(event)?.matches('input[type=file]'))
      steps.gesture.opensChooser = true;
  });
  host.listen('input', (event) => {
    const input = originOf(event) as HTMLInputElement | undefined;
    const isAtWork = steps.gesture?.kind === 'click' && steps.gesture.element === input;
    if (input?.type === 'file' && input.files?.length && (event.isTrusted || isAtWork)) record(input, [...input.files]);
  });
  host.listen('drop', (event) => {
    const id = originOf(event)?.closest('[phx-drop-target]')?.getAttribute('phx-drop-target');
    const input = id ? host.window.document.getElementById(id) : null;
    const files = [...(event.dataTransfer?.files ?? [])];
    if (event.isTrusted && input && files.length > 0) record(input as HTMLInputElement, files);
  });
  return () => Promise.allSettled(reading);
}

/**
 * The file's name in the flow, and why its content is not kept, if so. Another file of the same name goes into a
 * numbered folder, so that it keeps its name.
 */
function keep({ host }: Context, file: File): { name: string; omitted?: string } {
  const { files } = host.memory();
  const signature = `${file.size} ${file.lastModified}`;
  const safe = safeFileName(file.name);
  let name = safe;
  for (let number = 2; Object.hasOwn(files, name) && files[name] !== signature; number++) name = `${number}/${safe}`;
  const others = Object.entries(files).filter(([other]) => other !== name);
  const total = others.reduce((sum, [, other]) => sum + (parseInt(other) || 0), file.size);
  const omitted = whyTooLarge(file, total);
  // A signature that starts with no size adds nothing to the total.
  host.remember({ files: { ...files, [name]: omitted ? `omitted ${signature}` : signature } });
  return { name, omitted };
}

function whyTooLarge({ name, size }: File, total: number): string | undefined {
  if (size > MAX_UPLOAD_BYTES)
    return `${name} is larger than ${MAX_UPLOAD_BYTES / MIB} MB, so its content was not kept.`;
  if (total <= MAX_TOTAL_BYTES) return undefined;
  return `With ${name}, the flow's files would be larger than ${MAX_TOTAL_BYTES / MIB} MB, so its content was not kept.`;
}
