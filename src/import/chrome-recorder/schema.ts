import { z } from 'zod';
import { MAX_STEPS } from '../../flow/limits';

const text = z.string();

const common = {
  /** `main`, or the address of another tab or of a frame from another site. */
  target: text.optional(),
  timeout: z.number().optional(),
  frame: z.array(z.int()).optional(),
  assertedEvents: z.array(z.object({ type: text, url: text.optional() })).optional(),
  /** On steps that Plume wrote: the step that they stand for, or `wait`. Chrome ignores it. */
  plume: z.union([z.literal('wait'), z.record(text, z.unknown())]).optional(),
};

/** Each is another way to the same element. The parts of one lead through its ancestors or shadow hosts. */
const selectors = z.array(z.union([text, z.array(text).min(1)])).min(1);

const stepSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('navigate'), ...common, url: text }),
  z.object({
    type: z.enum(['click', 'doubleClick', 'hover']),
    ...common,
    selectors,
    button: text.optional(),
    offsetX: z.number().optional(),
    offsetY: z.number().optional(),
  }),
  z.object({ type: z.literal('change'), ...common, selectors, value: text }),
  z.object({ type: z.enum(['keyDown', 'keyUp']), ...common, key: text }),
  z.object({ type: z.literal('scroll'), ...common, selectors: selectors.optional(), y: z.number().optional() }),
  z.object({
    type: z.literal('waitForElement'),
    ...common,
    selectors,
    operator: z.enum(['>=', '==', '<=']).optional(),
    count: z.int().min(0).optional(),
    visible: z.boolean().optional(),
    properties: z.record(text, z.unknown()).optional(),
    attributes: z.record(text, text).optional(),
  }),
  z.object({ type: z.literal('waitForExpression'), ...common, expression: text }),
  z.object({ type: z.enum(['setViewport', 'emulateNetworkConditions', 'close', 'customStep']), ...common }),
]);

/** The file that Chrome's Recorder panel and @puppeteer/replay read and write. */
export const recordingSchema = z.object({ title: text, steps: z.array(stepSchema).max(MAX_STEPS) });

export type RecorderStep = z.infer<typeof stepSchema>;
export type Selectors = z.infer<typeof selectors>;
