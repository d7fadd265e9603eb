import type { ReactElement, ReactNode } from 'react';
import { Notice } from '../shared/notice';
import type { Wrong } from './step-actions';

/** What the page said against a locator. `children` are the buttons for what to do now. */
export function WrongNotice({
  wrong: { message, near },
  children,
}: {
  wrong: Wrong;
  children: ReactNode;
}): ReactElement {
  return (
    <Notice tone="error" role="alert">
      <p>{message}</p>
      {near.length > 0 && (
        <>
          <strong>Near matches</strong>
          <ul>
            {near.map((text, index) => (
              <li key={index}>{text}</li>
            ))}
          </ul>
        </>
      )}
      <div className="buttons">{children}</div>
    </Notice>
  );
}
