/** The user's choices that shape a recording. */
export interface RecordSettings {
  /** Attributes that mark elements for tests, the most preferred first. */
  testAttributes: string[];
  /** Whether a row is found by its text or by its position. The other form is kept as an alternative. */
  rows: 'text' | 'position';
  /** Whether Plume adds assertions from what the server changed. */
  suggest: boolean;
}

export const DEFAULT_RECORD_SETTINGS: RecordSettings = {
  testAttributes: ['data-testid', 'data-test-id', 'data-test', 'data-role', 'data-qa', 'data-cy'],
  rows: 'text',
  suggest: true,
};
