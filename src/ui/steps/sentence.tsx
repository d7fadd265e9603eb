import type { ReactElement } from 'react';
import { stepPhrases } from '../../flow/sentence';
import type { Step } from '../../flow/step';

/** `bdi` keeps right-to-left text from a page from reordering the words around it. */
export function Sentence({ step }: { step: Step }): ReactElement {
  return (
    <span className="sentence">
      {stepPhrases(step).map(({ kind, text }, index) =>
        kind === 'words' ? (
          text
        ) : (
          <bdi key={index} className={`phrase-${kind}`}>
            {text}
          </bdi>
        ),
      )}
    </span>
  );
}
