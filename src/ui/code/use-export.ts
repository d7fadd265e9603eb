import { useEffect, useMemo, useState } from 'react';
import { serial } from '../../common/async';
import { messageOf, UserError } from '../../common/user-error';
import { DEFAULT_TARGET, type ExportOptions, TARGETS } from '../../export';
import { useFolder } from '../project/project-folder';
import { useBrowser } from '../state/browser-state';
import { editsSettled } from '../state/history';
import { useView } from '../state/view';
import { useProject } from '../verify/project-state';
import type { ExportJob, Fit, Preview } from './export-job';

interface Results {
  preview: Preview;
  fits: Fit[];
}

export type ExportRequest = Omit<ExportJob, 'want'>;

export interface Outcome<Value> {
  value?: Value;
  error?: string;
}

/** One for each kind of job, so that comparing every target never holds up the code. */
const workers: Partial<Record<keyof Results, Worker>> = {};

export async function runExport<Want extends keyof Results>(
  want: Want,
  request: ExportRequest,
): Promise<Results[Want]> {
  await editsSettled();
  const worker = (workers[want] ??= new Worker(new URL('./export-worker.ts', import.meta.url), { type: 'module' }));
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ ...request, want }, [port2]);
  const { value, error } = await new Promise<Outcome<Results[Want]>>((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
  });
  port1.close();
  if (value === undefined) throw new UserError(error);
  return value;
}

/** The user's choices as an export's options. Keep `flowIds` stable between renders. */
export function useExportRequest(flowIds: string[], name?: string): ExportRequest {
  const { app, target: preferred } = useBrowser((state) => state.preferences);
  const chosen = useView((view) => view.target);
  const ofFolder = useFolder(({ folder }) => folder?.options);
  // The command sends the project again with each word of progress.
  const ofCommand = useProject(({ project }) => project && JSON.stringify(project.options));
  const project = useMemo(
    () => (ofCommand ? (JSON.parse(ofCommand) as ExportOptions) : ofFolder),
    [ofCommand, ofFolder],
  );
  const target =
    [chosen, preferred, project?.target].find((id) => TARGETS.some((known) => known.id === id)) ?? DEFAULT_TARGET;
  return useMemo(() => {
    const options: ExportOptions = { app, ...project, target, name };
    return { flowIds, options };
  }, [flowIds, app, project, target, name]);
}

/** Runs again when the request or `revision` changes, one run at a time. The last result stays meanwhile. */
export function useExport<Want extends keyof Results>(
  want: Want,
  request: ExportRequest,
  revision: unknown,
): Outcome<Results[Want]> {
  const [outcome, setOutcome] = useState<Outcome<Results[Want]>>({});
  const [inTurn] = useState(() => serial());
  useEffect(() => {
    let isStale = false;
    void inTurn(async () => {
      if (isStale) return;
      setOutcome(
        await runExport(want, request).then(
          (value) => ({ value }),
          (error: unknown) => ({ error: messageOf(error) }),
        ),
      );
    });
    return () => void (isStale = true);
  }, [want, request, revision, inTurn]);
  return outcome;
}
