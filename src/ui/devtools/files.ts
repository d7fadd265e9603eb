import browser from 'webextension-polyfill';
import { textOfFile } from '../../common/decode-text';
import { parseJson } from '../../common/parse-json';
import { messageOf } from '../../common/user-error';
import { Capture } from '../../wire/capture/capture';
import { readHar } from '../../wire/capture/har-read';
import { writeHar } from '../../wire/capture/har-write';
import { MAX_HAR_SIZE } from '../../wire/limits';
import { download } from '../shared/download';
import { CAPS, captureOf, setPanel, usePanel } from './store';

export async function openHar(file: File): Promise<void> {
  try {
    const capture = Capture.of(readHar(await textOfFile(file, MAX_HAR_SIZE), parseJson), CAPS);
    setPanel({ file: { name: file.name, capture }, selected: undefined, notice: undefined });
  } catch (error) {
    setPanel({ notice: { tone: 'error', text: `${file.name}: ${messageOf(error)}` } });
  }
}

export function closeHar(): void {
  setPanel({ file: undefined, selected: undefined });
}

export function saveHar(): void {
  const name = `liveview-${new Date().toISOString().slice(0, 19).replaceAll(':', '-')}.har`;
  download(name, writeHar(captureOf(usePanel.getState()).events(), browser.runtime.getManifest().version));
  setPanel({
    notice: {
      tone: 'success',
      text: `Saved ${name} without passwords, tokens or cookies. It still holds the page's text.`,
    },
  });
}
