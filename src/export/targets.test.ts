import fc from 'fast-check';
import * as prettier from 'prettier';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { newFlow } from '../flow/flow';
import { compareTargets, describeRefusal, exportFlows, TARGETS } from '.';
import { formatComplaints, lacksElixir, runElixir } from './testing/elixir';
import { everyStep, flowOf, targetsWith, written } from './testing/flows';
import { HOSTILE_PIECES, hostileText } from './testing/texts';

const CODE = `"); raise "ran" #{raise "ran"} |) \n raise "ran" '); ran() \`\${ran()} */ ran() /* \u2028 ran() \\`;
const texts = [
  'Save',
  'A label of some middling length, say',
  CODE,
  HOSTILE_PIECES.join(''),
  ...fc.sample(hostileText, { seed: 6, numRuns: 1 }),
];
// Code meets every kind of target, and each other text meets two.
const flows = texts.flatMap((text, turn) =>
  targetsWith(text)
    .filter((_, index) => text === CODE || index === turn % 2 || index === turn + 2)
    .map((target) => everyStep(text, target, 'serverCss' in target)),
);
const targetsIn = (language: string) => TARGETS.filter((target) => target.language === language).map(({ id }) => id);

describe.skipIf(lacksElixir())('every Elixir target', () => {
  const sources = targetsIn('elixir').flatMap((target) =>
    [flows.slice(0, 2), ...flows.map((flow) => [flow])].map((group, index) => {
      const lineLength = [98, 80, 120][index % 3];
      return { target, lineLength, code: exportFlows(group, { target, app: 'shop', lineLength }).code };
    }),
  );

  test('passes mix format, for every kind of step and any text', () => {
    expect(formatComplaints(sources)).toBe('');
  });

  test('keeps code in a label or value as text', () => {
    const files = Object.fromEntries(sources.map(({ target, code }, index) => [`${target}-${index}.ex`, code]));
    files['control.ex'] = '"#{raise "ran"}"';
    const script = `
      for file <- Path.wildcard("*.ex") do
        file |> File.read!() |> Code.string_to_quoted!() |> Macro.prewalk(fn
          {name, _, _} = node when name in [:raise, :ran] -> IO.puts(file); node
          node -> node
        end)
      end`;
    expect(runElixir(script, files)).toBe('control.ex\n');
  });
});

describe('the playwright target', () => {
  const specs = [flows.slice(0, 2), ...flows.map((flow) => [flow])].map(
    (group, index) => exportFlows(group, { target: 'playwright', sandbox: index % 2 ? '/sandbox' : undefined }).code,
  );

  test('passes Prettier', async () => {
    for (const code of specs) expect(code).toBe(await prettier.format(code, { parser: 'typescript' }));
  });

  test('type-checks strictly, so code in a label or value has stayed text', () => {
    const sources = new Map(specs.map((code, index) => [`${process.cwd()}/sample-${index}.spec.ts`, code]));
    const options = {
      strict: true,
      noUnusedLocals: true,
      skipLibCheck: true,
      types: ['node'],
      module: ts.ModuleKind.Preserve,
    };
    const host = ts.createCompilerHost(options);
    const { readFile } = host;
    host.readFile = (name) => sources.get(name) ?? readFile(name);
    const problems = ts.getPreEmitDiagnostics(ts.createProgram([...sources.keys()], options, host));
    expect(ts.formatDiagnostics(problems, host)).toBe('');
  });
});

test('the chrome-recorder target passes Prettier, and its scripts keep code as text', async () => {
  const names = new Set<string>();
  const collect = (node: ts.Node) =>
    void (ts.isIdentifier(node) ? names.add(node.text) : ts.forEachChild(node, collect));
  for (const flow of flows) {
    const { code } = exportFlows([flow], { target: 'chrome-recorder' });
    expect(code).toBe(await prettier.format(code, { parser: 'json' }));
    for (const { expression = '' } of JSON.parse(code).steps) {
      expect(() => new Function(expression)).not.toThrow();
      collect(ts.createSourceFile('script.js', expression, ts.ScriptTarget.Latest));
    }
  }
  expect([...names]).toContain('querySelector');
  expect([...names].filter((name) => ['ran', 'process', 'alert'].includes(name))).toEqual([]);
});

test.each(TARGETS.map(({ id }) => id))('%s writes no invisible character, and gives every step a verdict', (target) => {
  for (const flow of flows.filter(({ name }) => name === texts[3])) {
    const { code, verdicts } = exportFlows([flow], { target });
    expect(code).not.toMatch(/(?![\n\u200c\u200d])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u);
    expect([...verdicts.keys()]).toEqual(flow.steps.map(({ id }) => id));
  }
});

test.each(TARGETS.map(({ id }) => id))('%s leaves out a disabled step', (target) => {
  const flow = flowOf([
    { type: 'visit', path: '/' },
    { type: 'click_link', target: written('Switched off'), disabled: true },
  ]);
  const { code, verdicts } = exportFlows([flow], { target });
  expect(code).not.toContain('Switched off');
  expect([...verdicts.keys()]).toEqual(['1']);
});

test('wallaby goes on with the session after it checks a row', () => {
  const flow = flowOf([{ type: 'assert_has', selector: 'tr', at: 2, text: 'Widget' }]);
  expect(exportFlows([flow], { target: 'wallaby' }).code).toContain(
    '|> find(Query.css("tr", at: 1, visible: :any), &assert_text(&1, "Widget"))',
  );
});

describe('a flow with a drag', () => {
  const card = { name: 'Card', css: '#card' };
  const flow = flowOf([
    { type: 'visit', path: '/' },
    { type: 'reload', disabled: true },
    { type: 'drag', target: card, to: card },
  ]);

  test('is refused with the step, the reason and the targets that can run it', () => {
    expect(exportFlows([flow], { target: 'wallaby' }).refusals.map(describeRefusal)).toEqual([
      expect.stringMatching(/^Step 3 \(Drag .*\) cannot run\. WebDriver.* phoenix-test-playwright, playwright\.$/),
    ]);
  });

  test('gets the lightest target that runs it, and one that the project has before that', () => {
    const recommended = (versions = {}) => compareTargets(flow, { versions }).find((fit) => fit.recommended)?.target.id;
    expect(recommended()).toBe('phoenix-test-playwright');
    expect(recommended({ '@playwright/test': '1.60.0', wallaby: '0.31.0' })).toBe('playwright');
  });
});

test.each([
  [undefined, 'ShopWeb'],
  ['store', 'StoreWeb'],
])('with the app %s, a flow recorded on ShopWeb is a test of %s', (app, module) => {
  const flow = { ...newFlow('a', 'http://localhost'), steps: [{ id: 'a', type: 'visit', path: '/', app: 'ShopWeb' }] };
  expect(exportFlows([flow], { app }).code).toContain(`use ${module}.ConnCase`);
});

test.each(TARGETS.map(({ id }) => id))('%s gives lexbor no text that overruns its buffer', (target) => {
  const css = 'tr:has(td:lexbor-contains("Quarterly sales report"))';
  const locator = { kind: 'typed', within: css, selector: css, text: 'Edit' };
  const stored = [
    everyStep('Edit', { name: 'Edit', css, serverCss: css, locator, awaits: { selector: css, timeout: 1 } }, true),
    everyStep('Edit', { name: 'Edit', css, locator }, false),
  ];
  const { code } = exportFlows(stored, { target });
  const outsideComments = code.replace(/^\s*(#|\/\/) .*$/gm, '');
  expect(outsideComments).not.toMatch(/lexbor-contains\(\\?"Quarterly sales report/);
  if (target === 'phoenix-test') expect(code).toContain('td:lexbor-contains("Quarterly sales"):lexbor-contains(');
});
