import { Archive, ArchiveRestore } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import browser from 'webextension-polyfill';
import { FileButton } from '../file-button';
import { downloadBackup, IMPORT_REQUEST } from '../library/transfer';
import { Button } from '../shared/button';
import { attempt } from '../state/toast';

export function StorageSection(): ReactElement {
  const [summary, setSummary] = useState('');
  useEffect(() => void attempt(async () => setSummary(await describeStorage())), []);
  return (
    <section className="stack">
      <h2>Library</h2>
      <p className="muted">{summary}</p>
      <div className="buttons">
        <Button icon={Archive} onClick={() => attempt(downloadBackup)}>
          Back up
        </Button>
        <FileButton icon={ArchiveRestore} {...IMPORT_REQUEST}>
          Restore…
        </FileButton>
      </div>
    </section>
  );
}

async function describeStorage(): Promise<string> {
  const { usage = 0 } = await navigator.storage.estimate();
  const isExempt = browser.runtime.getManifest().permissions?.includes('unlimitedStorage');
  const risk =
    (await navigator.storage.persist()) || isExempt
      ? 'Removing Plume deletes them'
      : 'The browser may clear them when the disk is full';
  return `Your flows take ${Math.max(0.1, usage / 2 ** 20).toFixed(1)} MB in this browser profile. ${risk}, so keep a backup.`;
}
