import { type ComponentProps, type KeyboardEvent, type ReactElement, useRef, useState } from 'react';
import { messageOf } from '../../common/user-error';

const DRAFT_KEY = 'draft';

export interface TextInputProps extends Pick<
  ComponentProps<'input'>,
  'id' | 'className' | 'placeholder' | 'autoFocus' | 'aria-label' | 'aria-describedby'
> {
  value: string;
  /** Called on Enter and on leaving the field. If it fails, the typed text stays and the reason is shown. */
  onCommit(value: string): unknown;
  /** Called when the user is done with the field, whether or not anything changed. */
  onDone?(): void;
  /** Shift+Enter starts a new line. */
  multiline?: boolean;
  /** Names the field, so that what is typed survives the popup's closing. */
  draftKey?: string;
}

export function TextInput({ value, onCommit, onDone, multiline, draftKey, ...rest }: TextInputProps): ReactElement {
  const [restored] = useState(() => readDraft(draftKey, value));
  const [draft, setDraft] = useState(restored);
  const [error, setError] = useState<string>();
  /** The text that is being stored. Typing on clears it, so that the end of the storing does not wipe the field. */
  const committed = useRef<string>(undefined);

  const reset = (): void => {
    setDraft(undefined);
    committed.current = undefined;
    setError(undefined);
    if (readDraft(draftKey) !== undefined) localStorage.removeItem(DRAFT_KEY);
  };
  const commit = async (): Promise<void> => {
    if (draft !== undefined && draft === committed.current) return;
    committed.current = draft;
    try {
      if (draft !== undefined && draft !== value) await onCommit(draft);
      if (committed.current !== draft) return;
      reset();
      onDone?.();
    } catch (failure) {
      committed.current = undefined;
      setError(messageOf(failure));
    }
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Enter' && !(multiline && event.shiftKey)) {
      if (multiline || onDone) event.preventDefault();
      void commit();
    } else if (event.key === 'Escape' && (draft !== undefined || onDone)) {
      event.preventDefault();
      event.stopPropagation();
      reset();
      onDone?.();
    }
  };
  const onChange = ({ target }: { target: { value: string } }): void => {
    setDraft(target.value);
    committed.current = undefined;
    if (draftKey) localStorage.setItem(DRAFT_KEY, JSON.stringify([draftKey, target.value]));
  };

  const Control = multiline ? 'textarea' : 'input';
  return (
    <>
      <Control
        autoFocus={restored !== undefined}
        {...rest}
        value={draft ?? value}
        spellCheck={false}
        autoComplete="off"
        aria-invalid={error !== undefined}
        onChange={onChange}
        onKeyDown={onKeyDown}
        onBlur={commit}
      />
      {error !== undefined && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
    </>
  );
}

function readDraft(key: string | undefined, unless?: string): string | undefined {
  const [storedKey, text] = JSON.parse(localStorage.getItem(DRAFT_KEY) ?? '[]') as string[];
  return key !== undefined && storedKey === key && text !== unless ? text : undefined;
}
