import { flowFileOf, safeFileName } from '../flow/files';
import { MAX_UPLOAD_BYTES } from '../flow/limits';
import { originOf } from '../locate/dom';
import { begin, type Context } from './context';
import { fieldFacts, noteChange } from './fields';
import type { Draft } from './step-log';

/** Gives a function that waits until every chosen file is written. */
export function recordUploads(context: Context): () => Promise<unknown> {
  const { host, steps } = context;
  const reading = new Set<Promise<void>>();

  const latest = new WeakMap<Element, Draft>();
  const record = (input: HTMLInputElement, chosen: File[]): void => {
    const files = chosen.map((file) => {
      const name = keep(context, file);
      // The flow is valid only while it holds each file that a step names, so an empty one stands in until it is read.
      host.write({ op: 'file', name, file: { type: file.type, base64: '' } });
      if (file.size > MAX_UPLOAD_BYTES) return name;
      const read = flowFileOf(file).then((whole) => host.write({ op: 'file', name, file: whole }));
      reading.add(read);
      void read.finally(() => reading.delete(read));
      return name;
    });
    const tooLarge = chosen.find((file) => file.size > MAX_UPLOAD_BYTES);
    // The button that opened the file chooser is part of this one intent.
    const opener = steps.gesture;
    if (opener?.kind === 'click' && steps.isLatest(opener) && opener.step?.events?.length === 0 && opener.opensChooser)
      steps.retract(opener);
    const draft = begin(context, 'field', input, (begun) => ({
      type: 'upload',
      ...fieldFacts(context, begun, input, { type: 'upload' }),
      files,
      omitted:
        tooLarge && `${tooLarge.name} is larger than ${MAX_UPLOAD_BYTES / 2 ** 20} MB, so its content was not kept.`,
    }));
    const replaced = !input.multiple && input.getAttribute('data-phx-active-refs') ? latest.get(input) : undefined;
    latest.set(input, draft);
    draft.unsent = true;
    noteChange(context, draft, chosen[0]?.name);
    if (replaced) steps.amend(replaced, { refused: true });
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

/** The file's name in the flow. Another file of the same name goes into a numbered folder, so that it keeps its name. */
function keep({ host }: Context, file: File): string {
  const { files } = host.memory();
  const signature = `${file.size} ${file.lastModified}`;
  const safe = safeFileName(file.name);
  let name = safe;
  for (let number = 2; Object.hasOwn(files, name) && files[name] !== signature; number++) name = `${number}/${safe}`;
  host.remember({ files: { ...files, [name]: signature } });
  return name;
}
