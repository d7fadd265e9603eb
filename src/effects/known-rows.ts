/** A record's row that the person has acted on, as it was then. A later page that shows it again is worth asserting. */
export interface KnownRow {
  name: string;
  /** The page that listed it, with its query, and the selector of that list's rows. */
  path: string;
  list: string;
  texts: string[];
}
