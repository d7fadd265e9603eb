export type Driver = 'live' | 'static';

/** One moment of a page. Reuse the object for many calls, and make a new one when the HTML changes. */
export interface TestPage {
  /** Live: the view's container. Static: the document element. Nothing above or beside it is seen. */
  root: Element;
  driver: Driver;
  /** Live only: the title as LiveViewTest's `page_title/1` gives it. Static reads its own `<title>`. */
  title?: string;
  /** The current path, with its query. */
  path?: string;
  /** Follows what is known of PhoenixTest 0.13: it finds a field by `aria-label`, and sends only the clicked button. */
  later?: boolean;
}

export interface ClickCall {
  call: 'click_link' | 'click_button';
  selector?: string;
  text: string;
}

export interface FieldCall {
  call: 'fill_in' | 'check' | 'uncheck' | 'choose' | 'upload';
  selector?: string;
  label: string;
  exact?: boolean;
}

export interface SelectCall {
  call: 'select';
  selector?: string;
  label: string;
  exact?: boolean;
  options: string[];
  exactOption?: boolean;
  /** A single option is taken to be written as a string, unless this is set. */
  asList?: boolean;
}

export interface HasCall {
  call: 'assert_has' | 'refute_has';
  selector: string;
  text?: string;
  exact?: boolean;
  count?: number;
  at?: number;
  value?: string;
  label?: string;
  selected?: string;
  checked?: boolean;
}

export interface PathCall {
  call: 'assert_path' | 'refute_path';
  path: string;
  query?: Record<string, unknown>;
}

export type Call = { within?: string[] } & (ClickCall | FieldCall | SelectCall | HasCall | PathCall);

export type Effect =
  /** phx-click is pushed, or its JS command patches or navigates. */
  | 'event'
  /** The href is followed. */
  | 'navigate'
  /** A data-method request is sent. */
  | 'method'
  | 'submit'
  | 'dispatch-change'
  /** The value is kept in the active form. */
  | 'field';

export interface Hit {
  kind: 'hit';
  element: Element;
  options?: Element[];
  effect: Effect;
}

export interface Failure {
  /** `other` covers crashes, and calls that raise nothing but do not do what a browser does. */
  kind: 'fail' | 'not_found' | 'ambiguous' | 'not_actionable' | 'bad_selector' | 'other';
  message: string;
  /** The matches or near matches. */
  near?: Element[];
}

export type Prediction = Hit | { kind: 'pass' } | Failure;
