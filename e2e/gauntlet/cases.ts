import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { messageOf } from '../../src/common/user-error';

const GAUNTLET = fileURLToPath(new URL('../../fixtures/gauntlet', import.meta.url));

const actionSchema = z.strictObject({
  do: z.enum([
    'click',
    'check',
    'press',
    'accept-dialog',
    'dismiss-dialog',
    'back',
    'fill',
    'type',
    'select',
    'upload',
  ]),
  on: z.string().optional(),
  value: z.union([z.string(), z.array(z.string()), z.boolean()]).optional(),
  pause: z.number().optional(),
});

/** `fixtures/gauntlet/README.md` says what each key means. */
const caseSchema = z.strictObject({
  name: z.string().regex(/^[a-z][a-z\d_]*$/),
  trap: z.string(),
  path: z.string().startsWith('/'),
  exportable: z.literal(false).optional(),
  breaks: z.literal(true).optional(),
  smallIds: z.literal(true).optional(),
  everyTarget: z.literal(true).optional(),
  unwrap: z.literal(true).optional(),
  actions: z.array(actionSchema),
  events: z.array(z.unknown()).default([]),
});

export type Action = z.infer<typeof actionSchema>;
export type Case = z.infer<typeof caseSchema> & { group: string };

export function gauntletPath(...parts: string[]): string {
  return path.join(GAUNTLET, ...parts);
}

/** The cases with these names, or in groups with these names. With no names, all of them. */
export function readCases(names: string[] = []): Case[] {
  const files = readdirSync(gauntletPath('cases')).filter((file) => file.endsWith('.json'));
  const all = files.sort().flatMap((file) => readGroup(path.basename(file, '.json')));
  const repeated = all.find(({ name }, index) => all.findIndex((other) => other.name === name) !== index);
  if (repeated) throw new Error(`Two cases of the gauntlet are named "${repeated.name}".`);
  const unknown = names.find((name) => !all.some((each) => isNamed(each, name)));
  if (unknown) throw new Error(`The gauntlet has no case or group named "${unknown}".`);
  return all.filter((each) => names.length === 0 || names.some((name) => isNamed(each, name)));
}

/** Rewrites one case's events, with a line for each action and event. */
export function writeEvents({ name, group }: Case, events: unknown[]): void {
  const file = gauntletPath('cases', `${group}.json`);
  const cases = (JSON.parse(readFileSync(file, 'utf8')) as Case[]).map((each) =>
    each.name === name ? { ...each, events } : each,
  );
  const oneLine = (item: string): string => `      ${JSON.stringify(JSON.parse(item))}`;
  writeFileSync(file, `${JSON.stringify(cases, null, 2).replace(/^ {6}\{\n[^]*?^ {6}\}/gm, oneLine)}\n`);
}

function readGroup(group: string): Case[] {
  const file = gauntletPath('cases', `${group}.json`);
  try {
    const cases = z.array(caseSchema).parse(JSON.parse(readFileSync(file, 'utf8')));
    return cases.map((each) => ({ ...each, group }));
  } catch (error) {
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new Error(`${file} is not a list of cases in UTF-8 JSON:\n${cause}`, { cause: error });
  }
}

function isNamed(each: Case, name: string): boolean {
  return each.name === name || each.group === name;
}
