import { diffLines } from 'diff';
import { type Attempt, type Culprit, withoutCheck } from './attempt';
import type { Lab } from './lab';

const TEST_HEAD = /^ +(test|feature) "/;
const FIRST_PAGE = /(?<!Repo\.)\b(visit|live|get|navigate_to)\(/;
const HELPER = /^ {2}defp /;

/** Lines from `first` to `last`, counted from 1. */
interface Span {
  first: number;
  last: number;
}

/** Where a failing attempt fails. */
export async function blame(lab: Lab, attempt: Attempt): Promise<Culprit> {
  const { failures, total } = await lab.run(attempt);
  if (total === 0) return { kind: 'setup' };
  const lines = (lab.source(attempt) ?? '').split('\n');
  const numberOf = (pattern: RegExp, after = 0): number =>
    lines.findIndex((text, index) => index >= after && pattern.test(text)) + 1 || Infinity;
  const head = numberOf(TEST_HEAD);
  const line = failures[0]?.lines.find((each) => each > head && each < numberOf(HELPER, head));
  if (line === undefined) return bisect(lab, attempt);
  if (attempt.plan && line < numberOf(FIRST_PAGE, head)) return { kind: 'setup' };
  return ownerOf(lab, attempt, line) ?? bisect(lab, attempt);
}

/**
 * A line is of the part without which it is not printed, which needs nothing of any target. Leaving a part out can
 * change the lines after it too, so the part whose lines start nearest to it wins.
 */
function ownerOf(lab: Lab, attempt: Attempt, line: number): Culprit | undefined {
  const parts: [Culprit, Attempt][] = [
    ...attempt.steps.map((step): [Culprit, Attempt] => [
      { kind: 'step', step },
      { ...attempt, steps: attempt.steps.filter((each) => each !== step) },
    ]),
    ...(attempt.plan?.checks ?? []).map((check): [Culprit, Attempt] => [
      { kind: 'check', check },
      withoutCheck(attempt, check),
    ]),
  ];
  const whole = bare(lab.source(attempt) ?? '');
  const owners = parts.flatMap(([culprit, without]) =>
    removedSpans(whole, piped(bare(lab.export(without).code), whole))
      .filter(({ first, last }) => first <= line && line <= last)
      .map((span) => ({ culprit, ...span })),
  );
  // A step that wrote a row takes that row's checks along.
  return owners.reverse().sort((one, other) => other.first - one.first || one.last - other.last)[0]?.culprit;
}

/** Without what changes when a pipeline grows or its result is bound, line for line. */
function bare(source: string): string {
  return source.replace(/^ *(\w+ = *)?(\|> )?/gm, '');
}

/** A pipeline that is left with one stage is printed as a plain call. This gives it the lines that it has in `whole`. */
function piped(part: string, whole: string): string {
  return part.replace(/^([\w.]+)\((\w+), (.*)$/gm, (line, name: string, subject: string, rest: string) =>
    whole.includes(line) ? line : `${subject}\n${name}(${rest}`,
  );
}

function removedSpans(whole: string, part: string): Span[] {
  const spans: Span[] = [];
  let line = 1;
  for (const { added, removed, count } of diffLines(whole, part)) {
    if (removed) spans.push({ first: line, last: line + count - 1 });
    if (!added) line += count;
  }
  return spans;
}

/** A LiveView that crashes takes the test's process down, with no line of the test on the stack. */
async function bisect(lab: Lab, { steps, plan }: Attempt): Promise<Culprit> {
  const passesUpTo = async (count: number): Promise<boolean> =>
    (await lab.run({ steps: steps.slice(0, count), plan: plan && { ...plan, checks: [] } })).passed;
  let [good, bad] = [0, steps.length + 1];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (await passesUpTo(middle)) good = middle;
    else bad = middle;
  }
  const [step, check] = [steps[bad - 1], plan?.checks.at(-1)];
  if (step) return { kind: 'step', step };
  return check ? { kind: 'check', check } : { kind: 'setup' };
}
