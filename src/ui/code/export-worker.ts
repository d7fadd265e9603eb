import { serial } from '../../common/async';
import { messageOf, UserError } from '../../common/user-error';
import type { Flow } from '../../flow/flow';
import { flowReader } from '../../store/flow-reader';
import { type ExportJob, fitsOf, previewOf } from './export-job';

// Printing a long flow takes far more than a frame, so it happens here. The worker reads the store by itself,
// which spares the editor from copying the flow across at each edit.

let readers = new Map<string, () => Promise<Flow | undefined>>();
const inTurn = serial();

addEventListener('message', ({ data: job, ports: [port] }: MessageEvent<ExportJob>) => {
  inTurn(() => run(job)).then(
    (value) => port?.postMessage({ value }),
    (error: unknown) => port?.postMessage({ error: messageOf(error) }),
  );
});

async function run({ flowIds, options, want }: ExportJob): Promise<unknown> {
  readers = new Map(flowIds.map((id) => [id, readers.get(id) ?? flowReader(id)]));
  const flows = (await Promise.all([...readers.values()].map((read) => read()))).filter((flow) => flow !== undefined);
  if (flows.length < flowIds.length) throw new UserError('A flow in this export has been deleted.');
  return want === 'preview' ? previewOf(flows, options) : fitsOf(flows, options);
}
