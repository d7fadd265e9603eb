import { rmSync, writeFileSync } from 'node:fs';
import { describeRefusal, exportFlows } from '../../src/export';
import { parseFlow } from '../../src/flow/flow-file';
import { gauntletPath } from './cases';

export interface Export {
  isRefused: boolean;
  /** The test, or why PhoenixTest cannot run the flow. */
  text: string;
  /** The file that holds the expected text. */
  file: string;
}

export const flowFile = (name: string): string => gauntletPath('flows', `${name}.flow.json`);
export const testFile = (name: string): string => gauntletPath('expected', `${name}_test.exs`);
const refusalFile = (name: string): string => gauntletPath('expected', `${name}.refusal.txt`);

export function exportCase(name: string, flowText: string): Export {
  const { code, refusals } = exportFlows([parseFlow(flowText)], { target: 'phoenix-test', app: 'Gauntlet' });
  if (refusals.length === 0) return { isRefused: false, text: code, file: testFile(name) };
  const text = refusals.map((refusal) => `${describeRefusal(refusal)}\n`).join('');
  return { isRefused: true, text, file: refusalFile(name) };
}

/** Makes a flow and its export the expected ones. */
export function writeExpected(name: string, flowText: string): void {
  const { file, text } = exportCase(name, flowText);
  for (const old of [testFile(name), refusalFile(name)]) rmSync(old, { force: true });
  writeFileSync(file, text);
  writeFileSync(flowFile(name), flowText);
}
