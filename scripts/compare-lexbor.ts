// Compares the prediction of selectors and texts with the real lazy_html and PhoenixTest, on seeded random pages.
// Both must be on Elixir's code path, as through ERL_LIBS. `--keep N` writes the first N pages' answers to the fixture.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { containsSelector, cssString } from '../src/common/css';
import { withinLexborLimit } from '../src/common/lexbor-limit';
import { runElixir } from '../src/export/testing/elixir';
import { type AnsweredPage, differencesFrom } from '../src/locate/phoenix-test/testing/answers';

const FIXTURE = 'fixtures/oracle/random.json';
const SELECTORS_PER_PAGE = 12;
const WORDS = [
  ...['Widget', 'widget', 'Pro', 'Quarterly', 'sales', 'report,', 'north', 'a', 'Donaudampfschifffahrtsgesellschaft'],
  ...['Größe', 'GRÖSSE', 'Ærø', 'ærø', 'İstanbul', 'Москва', '東京都千代田区丸の内', 'مرحبا', '👩‍👩‍👧', 'e\u0301', 'é'],
  ...['"quoted"', "it's", 'a\\b', 'x)y', 'R&D', '<b>', '#{x}', '10\u00a0kg', '\u2003', '\n  ', '\t'],
];
const TAGS = ['div', 'section', 'span', 'b', 'article', 'nav'];

const text = fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 5 }).map((words) => words.join(' '));
const tag = fc.constantFrom(...TAGS);

interface Node {
  tag: string;
  title: string | null;
  children: (Node | string)[];
}

const { node } = fc.letrec<{ node: Node }>((tie) => ({
  node: fc.record({
    tag,
    title: fc.option(text, { freq: 2 }),
    children: fc.array(fc.oneof({ maxDepth: 3 }, text, tie('node'), tie('node')), { minLength: 1, maxLength: 3 }),
  }),
}));

function htmlOf(nodes: Node[]): string {
  let count = 0;
  const escape = (raw: string): string => raw.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const print = (part: Node | string): string => {
    if (typeof part === 'string') return escape(part);
    const title = part.title === null ? '' : ` title="${escape(part.title)}"`;
    return `<${part.tag} data-n="${count++}"${title}>${part.children.map(print).join('')}</${part.tag}>`;
  };
  return nodes.map(print).join('');
}

function textsOf(part: Node | string): string[] {
  return typeof part === 'string' ? [part] : [part.title ?? '', ...part.children.flatMap(textsOf)].filter(Boolean);
}

/** Selectors as Plume writes them and as a user might, mostly with whole or cut texts of the page itself. */
function selectorsFor(texts: string[]): fc.Arbitrary<string> {
  const onPage = fc.constantFrom(...texts);
  const cut = fc.tuple(onPage, fc.nat(8), fc.nat(40)).map(([whole, start, length]) => {
    return [...whole].slice(start, start + length + 1).join('') || whole;
  });
  const sought = fc.oneof(onPage, onPage, cut, text);
  const contains = fc.tuple(sought, fc.constantFrom('', '', 'i')).map((parts) => containsSelector(...parts));
  const title = fc
    .tuple(fc.constantFrom('=', '^=', '$=', '*=', '~='), sought, fc.constantFrom('', '', ' i'))
    .map(([operator, value, flag]) => `[title${operator}${cssString(value)}${flag}]`);
  const position = fc.constantFrom(':nth-child(2)', ':nth-of-type(1)', ':last-child', '');
  const simple = fc.tuple(fc.oneof(tag, fc.constant('*')), fc.oneof(contains, contains, title, position));
  const compound = simple.map((parts) => parts.join(''));
  const row = fc
    .tuple(tag, fc.constantFrom('', '> '), compound, fc.option(compound, { freq: 2 }))
    .map(([name, child, held, lacked]) => `${name}:has(${child}${held})${lacked ? `:not(:has(${lacked}))` : ''}`);
  const link = fc.oneof(compound, row, tag);
  return fc.oneof(
    link,
    fc.tuple(link, fc.constantFrom(' ', ' ', ' > ', ' ~ '), link).map((parts) => parts.join('')),
  );
}

const pages = fc.array(node, { minLength: 2, maxLength: 4 }).chain((nodes) =>
  fc.record({
    html: fc.constant(htmlOf(nodes)),
    selectors: fc.array(selectorsFor(nodes.flatMap(textsOf)), {
      minLength: SELECTORS_PER_PAGE,
      maxLength: SELECTORS_PER_PAGE,
    }),
  }),
);

const ASK = `
answers =
  for %{"html" => html, "selectors" => selectors} <- JSON.decode!(File.read!("pages.json")) do
    page = LazyHTML.from_document(html)

    %{
      matches: for(selector <- selectors, do: page |> LazyHTML.query(selector) |> LazyHTML.attribute("data-n")),
      texts: for(element <- LazyHTML.query(page, "[data-n]"), do: PhoenixTest.Html.element_text(element))
    }
  end

IO.write("@@" <> JSON.encode!(answers))
`;

const number = { type: 'string' } as const;
const { values } = parseArgs({ options: { seed: number, pages: number, keep: number } });
const samples = fc.sample(pages, { seed: Number(values.seed ?? 1), numRuns: Number(values.pages ?? 500) });
const asExported = samples.map(({ html, selectors }) => ({ html, selectors: selectors.map(withinLexborLimit) }));
const output = runElixir(ASK, { 'pages.json': JSON.stringify(asExported) });
if (!output.includes('@@')) throw new Error(`Elixir gave no answers:\n${output}`);
const answers = JSON.parse(output.slice(output.indexOf('@@') + 2)) as Pick<AnsweredPage, 'matches' | 'texts'>[];
const answered = samples.map((sample, index) => ({ ...sample, ...answers[index] }) as AnsweredPage);

const differences = answered.flatMap(differencesFrom);
for (const difference of differences.slice(0, 20)) console.log(difference);
const matches = answered.flatMap((page) => page.matches);
const hits = matches.filter((found) => found.length > 0).length;
const texts = answered.flatMap((page) => page.texts).length;
console.log(`${matches.length} selectors (${hits} with a match) and ${texts} texts: ${differences.length} differ.`);
const kept = answered.slice(0, Number(values.keep ?? 0)).map((page) => JSON.stringify(page));
if (kept.length > 0) writeFileSync(FIXTURE, `[\n${kept.join(',\n')}\n]\n`);
process.exitCode = differences.length > 0 ? 1 : 0;
