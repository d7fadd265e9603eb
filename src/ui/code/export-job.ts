import { compareTargets, type Export, exportFlows, type ExportOptions, type Refusal, type Verdict } from '../../export';
import { defaultChecks } from '../../flow/data/checks';
import { endsUnchecked } from '../../flow/ending';
import type { Flow } from '../../flow/flow';
import { unmetNeeds } from '../../flow/needs';
import { stepSentence } from '../../flow/sentence';

export interface ExportJob {
  flowIds: string[];
  options: ExportOptions;
  /** `fits` runs every target, so it is asked for apart from the code. */
  want: 'preview' | 'fits';
}

type Refused = Extract<Verdict, { kind: 'refused' }>;

/** An export as it crosses from the worker: only what the editor shows, and no whole flows. */
export interface Preview extends Pick<Export, 'code' | 'fileName' | 'fixtures'> {
  /** Only the verdicts that say something. */
  verdicts: Map<string, Verdict>;
  workarounds: number;
  refused: number;
  needsSetup: boolean;
  endsUnchecked: boolean;
  /** The rows that the test inserts. */
  rowCount: number;
  firstRefusal?: { flowName: string; stepId: string; number: number; sentence: string; verdict: Refused };
}

export interface Fit {
  target: string;
  workarounds: number;
  refused: number;
  recommended: boolean;
}

export function previewOf(flows: Flow[], options: ExportOptions): Preview {
  const { code, fileName, fixtures, verdicts, refusals } = exportFlows(flows, options);
  const telling = [...verdicts].filter(([, verdict]) => verdict.kind !== 'runs' || verdict.note);
  return {
    code,
    fileName,
    fixtures,
    verdicts: new Map(telling),
    workarounds: telling.filter(([, verdict]) => verdict.kind === 'workaround').length,
    refused: refusals.length,
    needsSetup: flows.some((flow) => !flow.data?.repo && unmetNeeds(flow).length > 0),
    endsUnchecked: flows.some((flow) => endsUnchecked(flow) && !hasChecks(flow)),
    rowCount: flows.flatMap(({ data }) => data?.rows ?? []).filter(({ before }) => before).length,
    firstRefusal: refusals[0] && describe(refusals[0]),
  };
}

function hasChecks({ data, steps }: Flow): boolean {
  return data !== undefined && defaultChecks(data, steps).length > 0;
}

function describe({ flow, step, number, ...verdict }: Refusal): Preview['firstRefusal'] {
  return { flowName: flow.name, stepId: step.id, number, sentence: stepSentence(step), verdict };
}

/** For several flows the counts add up, and the pick is the lightest that suits the most demanding of them. */
export function fitsOf(flows: Flow[], options: ExportOptions): Fit[] {
  const each = flows.map((flow) => compareTargets(flow, options));
  const fits = (each[0] ?? []).map(({ target }, index) => {
    const sum = (key: 'workarounds' | 'refused'): number => each.reduce((n, fit) => n + (fit[index]?.[key] ?? 0), 0);
    return { target: target.id, workarounds: sum('workarounds'), refused: sum('refused') };
  });
  const able = fits.filter((fit) => fit.refused === 0);
  const best = able.find((fit) => each.some((all) => all[fits.indexOf(fit)]?.recommended)) ?? able[0];
  return fits.map((fit) => ({ ...fit, recommended: fit === best }));
}
