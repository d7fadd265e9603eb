import { checksum } from '../common/checksum';
import type { Flow, FlowFile } from '../flow/flow';
import type { Step } from '../flow/step';
import type { Problem } from '../flow/target';

export interface Fixture extends FlowFile {
  /** From the project's root: `test/fixtures/NAME`. */
  path: string;
}

/**
 * Collects the files that the flows upload. A file whose name is taken by other content, in another flow or at
 * one of the paths in `taken`, moves into a folder, so that the server still gets the same file name.
 */
export function placeFixtures(flows: Flow[], taken = new Set<string>()): { flows: Flow[]; fixtures: Fixture[] } {
  const fixtures = new Map<string, Fixture>();
  const placed = flows.map((flow): Flow => {
    const files = new Map<string, FlowFile>();
    const place = (name: string): string => {
      const file = Object.hasOwn(flow.files, name) ? flow.files[name] : undefined;
      if (!file) return name;
      const holder = fixtures.get(fixturePath(name)) ?? file;
      const free =
        holder.base64 === file.base64 && !taken.has(fixturePath(name)) ? name : `${checksum(file.base64)}/${name}`;
      fixtures.set(fixturePath(free), { ...file, path: fixturePath(free) });
      files.set(free, file);
      return free;
    };
    const steps = flow.steps.map((step) =>
      step.type === 'upload' && !step.disabled ? { ...step, files: step.files.map(place) } : step,
    );
    return { ...flow, steps, files: Object.fromEntries(files) };
  });
  return { flows: placed, fixtures: [...fixtures.values()] };
}

export function whyOmitted(step: Step): Problem | undefined {
  if (step.type !== 'upload' || !step.omitted) return undefined;
  return { reason: step.omitted, fix: 'record the step with a smaller file' };
}

export function fixturePath(name: string): string {
  return `test/fixtures/${name}`;
}
