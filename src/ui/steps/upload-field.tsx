import { Paperclip } from 'lucide-react';
import type { ReactElement } from 'react';
import { checksum } from '../../common/checksum';
import { UserError } from '../../common/user-error';
import type { Edit } from '../../flow/edit';
import { flowFileOf, safeFileName } from '../../flow/files';
import type { FlowFile } from '../../flow/flow';
import { MAX_UPLOAD_BYTES } from '../../flow/limits';
import type { StepOf } from '../../flow/step';
import { FileButton } from '../file-button';
import { Field } from '../shared/fields';
import { edit } from '../state/history';
import { openFlow } from '../state/open-flow';
import type { FieldsProps } from './field-parts';

export function UploadField({
  flowId,
  step,
  onChange,
}: FieldsProps<StepOf<'upload'>> & { flowId: string }): ReactElement {
  const onFiles = async (chosen: File[]): Promise<void> => {
    const { files } = openFlow(flowId);
    const edits = await Promise.all(
      chosen.map(async (one): Promise<Extract<Edit, { op: 'file' }>> => {
        const file = await readFile(one);
        const plain = safeFileName(one.name);
        // Another step may upload other content under this name.
        const isTaken = Object.hasOwn(files, plain) && files[plain]?.base64 !== file.base64;
        return { op: 'file', name: isTaken ? `${checksum(file.base64)}/${plain}` : plain, file };
      }),
    );
    await edit(flowId, edits);
    await onChange({ ...step, files: edits.map(({ name }) => name), omitted: undefined });
  };
  return (
    <Field label="Files">
      {(control) => (
        <FileButton {...control} className="wrapping" icon={Paperclip} title="Choose other files" onFiles={onFiles}>
          {step.files.join(', ') || 'Choose…'}
        </FileButton>
      )}
    </Field>
  );
}

async function readFile(file: File): Promise<FlowFile> {
  if (file.size > MAX_UPLOAD_BYTES)
    throw new UserError(`${file.name} is over ${MAX_UPLOAD_BYTES / 2 ** 20} MB. Choose a smaller file.`);
  return flowFileOf(file);
}
