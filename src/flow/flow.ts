import { z } from 'zod';
import { dataSchema } from './data/data';
import { MAX_STEPS } from './limits';
import { stepSchema } from './step';

/** Version 2 only adds keys and kinds of step, which a reader of version 1 would drop without a word. */
export const FLOW_VERSION = 2;

/** A path under `test/fixtures/` that cannot leave it. */
const fixtureName = z
  .string()
  .refine(
    (name) => name.split('/').every((part) => /^[^\\:\0]+$/.test(part) && part !== '.' && part !== '..'),
    'must be a file name that stays inside test/fixtures',
  );

const flowFileSchema = z.object({ type: z.string(), base64: z.base64() });

export const flowSchema = z
  .object({
    format: z.literal('plume-flow'),
    version: z.literal([1, FLOW_VERSION]),
    name: z.string(),
    /** The origin that the flow was recorded on. */
    baseUrl: z.string().regex(/^https?:\/\/[^\s/]+/i, 'must start with "http://" or "https://"'),
    /** Names of ExUnit `setup` callbacks. */
    setup: z
      .array(
        z
          .string()
          .regex(/^[a-z_][a-zA-Z0-9_]*[?!]?$/, { error: 'must be the name of an Elixir function', abort: true }),
      )
      .default([]),
    steps: z.array(stepSchema).max(MAX_STEPS),
    /** What the server did, where Plume ran the app. */
    data: dataSchema.optional(),
    /** The files that upload steps name. */
    files: z.record(fixtureName, flowFileSchema).default({}),
  })
  .superRefine((flow, context) => {
    const ids = new Set<string>();
    flow.steps.forEach((step, index) => {
      const report = (key: string, message: string): void =>
        context.addIssue({ code: 'custom', path: ['steps', index, key], message });
      if (ids.has(step.id)) report('id', `another step has the id ${JSON.stringify(step.id)} too`);
      ids.add(step.id);
      const missing = step.type === 'upload' ? step.files.find((name) => !Object.hasOwn(flow.files, name)) : undefined;
      if (missing !== undefined) report('files', `the flow holds no file named ${JSON.stringify(missing)}`);
    });
  });

export type Flow = z.infer<typeof flowSchema>;
export type FlowFile = z.infer<typeof flowFileSchema>;

export function newFlow(name: string, baseUrl: string): Flow {
  return { format: 'plume-flow', version: FLOW_VERSION, name, baseUrl, setup: [], steps: [], files: {} };
}
