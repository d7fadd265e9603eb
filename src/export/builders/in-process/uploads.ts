import { baseName } from '../../../flow/files';
import type { Flow } from '../../../flow/flow';
import type { FormEvent, SentEvent } from '../../../flow/sent-event';
import type { StepOf } from '../../../flow/step';
import { fixturePath } from '../../fixtures';
import * as ex from '../elixir';
import { childStages, liveViewTest } from './event-calls';
import type { PageReads } from './page-reads';

const { call, raw, string } = ex;

function entryOf(name: ex.Expr, path: ex.Expr, type: ex.Expr): ex.Expr {
  return ex.atomMap({ name, content: call('File.read!', [path]), type });
}

const offerFile = ex.helper('offer_file', [
  ex.comment('Uploads a file. One that the LiveView refuses stays in its input, as in a browser.'),
  ex.defp(
    'offer_file',
    ['view', 'form', 'input', 'path', 'type'],
    [
      ex.match('name', call('Path.basename', [raw('path')])),
      ex.match('entry', entryOf(raw('name'), raw('path'), raw('type'))),
      ex.match('upload', liveViewTest('file_input', ['view', 'form', 'input', '[entry]'].map(raw))),
      ex.match('result', liveViewTest('render_upload', [raw('upload'), raw('name')])),
      ex.block('if', [raw('match?({:error, _}, result)')], [raw('Process.put({:refused, path}, upload)')]),
    ],
  ),
]);

const retryFile = ex.helper('retry_file', [
  ex.comment('Uploads a file that the LiveView refused at first, as a browser does before a submit.'),
  ex.defp(
    'retry_file',
    ['subject', 'path'],
    [
      ex.match('upload', raw('Process.delete({:refused, path})')),
      ex.block('if', [raw('upload')], [liveViewTest('render_upload', [raw('upload'), raw('Path.basename(path)')])]),
      raw('subject'),
    ],
  ),
]);

/** Uploads the step's files through the form of `change`, the event that announced them. Refused ones are only announced. */
export function uploadStatements(
  step: StepOf<'upload'>,
  change: FormEvent,
  files: Flow['files'],
  reads: PageReads,
): ex.Statement[] {
  const input = [reads.selector(change.form?.css ?? 'form'), ex.atom(step.field?.name?.replace(/\[\]$/, '') ?? '')];
  const onView = (stage: ex.Stage): ex.Expr => ex.chain(raw('view'), [...childStages(change, reads), stage]);
  const pathAndType = (name: string): [ex.Expr, ex.Expr] => [
    string(fixturePath(name)),
    string(files[name]?.type ?? ''),
  ];
  if (step.heldBack && !step.refused)
    return step.files.map((name) => onView(offerFile([...input, ...pathAndType(name)])));

  const entries = step.files.map((name) => entryOf(string(baseName(name)), ...pathAndType(name)));
  return [
    ex.match('upload', onView(liveViewTest('file_input', [...input, ex.list(entries)]))),
    ...(step.refused ? [] : step.files).map((name) =>
      liveViewTest('render_upload', [raw('upload'), string(baseName(name))]),
    ),
  ];
}

/** Uploads the files that the browser had held back until this event. The stages pass on whatever is piped in. */
export function heldBackStages(event: SentEvent): ex.Call[] {
  const names = event.type === 'submit' ? (event.uploads ?? []) : [];
  return names.map((name) => retryFile([string(fixturePath(name))]));
}
