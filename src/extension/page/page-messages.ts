import { UserError } from '../../common/user-error';
import { barePath } from '../../flow/paths';
import type { Step } from '../../flow/step';
import { guardOf, suggestAssertions } from '../../effects/suggest';
import { checkInView, elementsOf } from '../../locate/find-step';
import { TestView } from '../../locate/test-view';
import { topicOf } from '../../wire/frames/live-view';
import { toPage } from '../messages';
import { readRecordSettings } from '../storage/record-settings';
import { otherSiteFrames } from './frames';
import type { PageRecording } from './page-recording';
import type { PageServices } from './services';

/** The popup can close while the pointer is on a step, and then never says that the pointer has left. */
const HIGHLIGHT_MS = 5000;

/** Answers the editor's and the worker's questions about this page. */
export function answerPageMessages(
  { overlay, serverPage, replayed, signal }: PageServices,
  recording: PageRecording,
): void {
  let fading: number | undefined;

  const isOpen = ({ page }: Step): boolean => {
    const { path, ids } = serverPage().view();
    return !page || barePath(page.pattern ?? page.path) === barePath(page.pattern ? (ids.pattern(path) ?? path) : path);
  };

  toPage.listen(
    {
      status: () => ({ otherSiteFrames: otherSiteFrames(), isBlind: serverPage().isBlind }),
      highlight({ step }) {
        const elements = step && isOpen(step) ? elementsOf(step, serverPage().view()) : [];
        overlay.outline(elements);
        clearTimeout(fading);
        fading = window.setTimeout(() => overlay.outline([]), HIGHLIGHT_MS);
        return elements.length > 0;
      },
      async check({ step }) {
        return isOpen(step) ? checkInView(step, serverPage().view(), await readRecordSettings()) : { kind: 'closed' };
      },
      async begin() {
        await recording.refresh();
        if (!recording.recorder) throw new UserError('Plume could not start on this page. Reload it and try again.');
        recording.recorder.anchor();
        await recording.flush();
      },
      flush: () => recording.flush(),
      stepTimes: () => recording.recorder?.stepTimes() ?? replayed,
      async assertChange({ topic, before, after }) {
        const { recorder } = recording;
        if (!recorder) throw new UserError('Start a recording on this page first: the assertion goes into its flow.');
        const { path } = serverPage().view();
        const { views } = serverPage().traffic;
        const viewOf = (html: string): TestView =>
          new TestView(document, {
            documentHtml: undefined,
            path,
            viewHtml: (id) => (topicOf(id) === topic ? html : views.html(topicOf(id))),
          });
        const settings = await readRecordSettings();
        const pages = { before: viewOf(before), after: viewOf(after) };
        const allows = (assertion: object): boolean => !recorder.showsSecret(JSON.stringify(assertion));
        // The page as it was before the message is gone, so nothing can be asserted of it.
        const assertions = suggestAssertions({ ...pages, settings, allows }).filter(
          (each) => guardOf(each) !== 'before',
        );
        if (assertions.length === 0)
          throw new UserError(`This message changed nothing in ${topic} that a test could rely on.`);
        return recorder.assert({ assertions });
      },
    },
    signal,
  );
}
