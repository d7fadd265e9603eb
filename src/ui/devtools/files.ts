import browser from 'webextension-polyfill';
import { textOfFile } from '../../common/decode-text';
import { parseJson } from '../../common/parse-json';
import { messageOf } from '../../common/user-error';
import { Capture, PANEL_CAPS } from '../../wire/capture/capture';
import { readHarFile } from '../../wire/capture/har-read';
import { writeHar } from '../../wire/capture/har-write';
import { MAX_HAR_SIZE } from '../../wire/limits';
import { ServerLog } from '../../wire/trace/server-log';
import { download } from '../shared/download';
import { captureOf, setPanel, usePanel } from './store';

export async function openHar(file: File): Promise<void> {
  try {
    const { events, traces, notes } = readHarFile(await textOfFile(file, MAX_HAR_SIZE), parseJson);
    const capture = Capture.of(events, PANEL_CAPS, ServerLog.of(traces));
    setPanel({ file: { name: file.name, capture, notes }, selected: undefined, notice: undefined });
  } catch (error) {
    setPanel({ notice: { tone: 'error', text: `${file.name}: ${messageOf(error)}` } });
  }
}

export function closeHar(): void {
  setPanel({ file: undefined, selected: undefined });
}

export function saveHar(): void {
  const name = `liveview-${new Date().toISOString().slice(0, 19).replaceAll(':', '-')}.har`;
  const capture = captureOf(usePanel.getState());
  const traces = capture.traceEvents();
  download(name, writeHar(capture.events(), browser.runtime.getManifest().version, traces));
  setPanel({
    notice: {
      tone: 'success',
      text: `Saved ${name} without passwords, tokens or cookies. It still holds the page's text${traces.length > 0 ? ", and the server's assigns and SQL" : ''}.`,
    },
  });
}
