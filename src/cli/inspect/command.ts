import { Command } from 'commander';
import { parseJson } from '../../common/parse-json';
import { UserError } from '../../common/user-error';
import { Capture } from '../../wire/capture/capture';
import { HIDDEN_KINDS } from '../../wire/capture/exchange';
import { type HarFile, readHarFile } from '../../wire/capture/har-read';
import { MAX_HAR_SIZE } from '../../wire/limits';
import { topicOf } from '../../wire/frames/live-view';
import { ServerLog } from '../../wire/trace/server-log';
import { renderTree } from '../../wire/views/render';
import { readParsed } from '../files';
import { printable, wholeNumber } from '../terminal';
import { examples } from '../terminal-help';
import { jsonReport, textReport } from './report';

const MAX_LISTED_TOPICS = 10;
const parseCount = wholeNumber(0, Infinity, 'Give a whole number of messages, such as 12.');

export interface InspectOptions {
  json?: boolean;
  all?: boolean;
  html?: boolean;
  topic?: string;
  after?: number;
}

export function inspectCommand(): Command {
  return new Command('inspect')
    .description("list the LiveView traffic in a HAR file with the server's side and findings, or print a view's HTML")
    .argument('<file>', "a HAR file, saved from Plume's LiveView panel or Chrome's Network panel")
    .option('--json', 'print the timeline and the findings as JSON')
    .option('--all', 'list heartbeats and live reload too')
    .option('--html', "print one view's rebuilt HTML")
    .option('--topic <topic>', 'only this topic, such as lv:phx-F1x; with --html, needed if there are several views')
    .option('--after <n>', 'the state after this many messages (default: all)', parseCount)
    .addHelpText('after', examples('plume inspect session.har'))
    .action(async (file: string, options: InspectOptions) => void process.stdout.write(await inspect(file, options)));
}

/** What the command prints. */
export async function inspect(file: string, options: InspectOptions): Promise<string> {
  if (options.html && options.json) throw new UserError('Use either --html or --json, not both.');
  const har = await readParsed(file, MAX_HAR_SIZE, (text) => readHarFile(text, parseJson));
  const { notes } = har;
  const capture = captureUpTo(options.after, har);
  if (capture.count < (options.after ?? 0)) {
    throw new UserError(`--after is ${options.after}, but ${file} has only ${capture.count} messages.`);
  }
  if (options.html && capture.count === 0 && notes.length > 0) throw new UserError(printable(notes.join(' ')));
  if (options.html) return viewHtml(capture, options.topic);

  const exchanges = capture.lines();
  if (options.topic !== undefined && !exchanges.some(({ topic }) => topic === options.topic)) {
    const topics = new Set(exchanges.flatMap(({ topic }) => topic || []));
    throw new UserError(`No message has the topic ${options.topic}. The topics are: ${listed([...topics])}.`);
  }
  const shown = exchanges.filter(({ kind, topic, refusal }) => {
    if (options.topic !== undefined) return topic === options.topic;
    return options.all || refusal !== undefined || !HIDDEN_KINDS.includes(kind);
  });
  return options.json ? jsonReport(capture, shown, notes) : textReport(capture, shown, notes);
}

/** With the server's work that began before the next message. */
function captureUpTo(after: number | undefined, { events, traces }: HarFile): Capture {
  const cutOff = events.filter(({ kind }) => kind === 'frame')[after ?? Infinity]?.time ?? Infinity;
  const earlier = traces.filter((event) => event.type !== 'begin' || event.time < cutOff);
  const capture = new Capture(undefined, ServerLog.of(earlier, { traces: Infinity, size: Infinity }));
  for (const event of events) if (capture.count !== after) capture.add(event);
  return capture;
}

function viewHtml(capture: Capture, asked: string | undefined): string {
  const views = capture.viewsAt(capture.count);
  const topics = views.topics();
  const topic = asked ?? (topics.length === 1 ? topics[0] : undefined);
  const tree = topic === undefined ? undefined : (views.tree(topic) ?? views.tree(topicOf(topic)));
  if (tree) return `${renderTree(tree)}\n`;
  const when = `after message ${capture.count}`;
  if (topics.length === 0) {
    throw new UserError(`No LiveView has joined ${when}. Give a later --after, or capture from the page load on.`);
  }
  const fault = asked === undefined ? 'There are several views' : `There is no view ${asked}`;
  throw new UserError(`${fault} ${when}. Give --topic one of: ${listed(topics)}.`);
}

function listed(topics: string[]): string {
  return (
    printable(topics.slice(0, MAX_LISTED_TOPICS).join(', ')) + (topics.length > MAX_LISTED_TOPICS ? ' and more' : '')
  );
}
