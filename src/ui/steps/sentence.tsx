import type { ReactElement } from 'react';
import type { Phrase } from '../../flow/phrases';
import { stepPhrases } from '../../flow/sentence';
import type { Step } from '../../flow/step';

export function Sentence({ step }: { step: Step }): ReactElement {
  return <Phrases phrases={stepPhrases(step)} />;
}

/** `bdi` keeps right-to-left text from a page from reordering the words around it. */
export function Phrases({ phrases }: { phrases: Phrase[] }): ReactElement {
  return (
    <span className="sentence">
      {phrases.map(({ kind, text }, index) =>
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
