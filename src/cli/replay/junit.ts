/** One flow's result. A flow with neither `failure` nor `skipped` has passed. */
export interface FlowResult {
  file: string;
  name: string;
  seconds: number;
  /** The line for each step that ran. */
  lines: string[];
  failure?: { message: string; details: string };
  skipped?: boolean;
}

/** One test case for each flow, with its steps as the case's output. */
export function junitXml(results: FlowResult[]): string {
  const totals = attributes({
    name: 'plume',
    tests: results.length,
    failures: results.filter(({ failure }) => failure).length,
    errors: 0,
    skipped: results.filter(({ skipped }) => skipped).length,
    time: results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals}>`,
    `  <testsuite${totals}>`,
    ...results.flatMap(testCase),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function testCase({ file, name, seconds, lines, failure, skipped }: FlowResult): string[] {
  return [
    `    <testcase${attributes({ name, classname: file, file, time: seconds.toFixed(3) })}>`,
    ...(failure
      ? [`      <failure${attributes({ message: failure.message })}>${escape(failure.details)}</failure>`]
      : []),
    ...(skipped ? ['      <skipped/>'] : []),
    `      <system-out>${escape(lines.join('\n'))}</system-out>`,
    '    </testcase>',
  ];
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escape(String(value))}"`)
    .join('');
}

/** XML 1.0 has no way to write most control characters. */
function escape(text: string): string {
  return text
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
