/** A page at one step, as inert text. */
export interface Snapshot {
  /** With its query. */
  path: string;
  width: number;
  scrollY: number;
  /** It shows the page that the step found, and not the one that it left. */
  isBefore: boolean;
  /** The step failed here, so what is marked is only the nearest match. */
  hasFailed?: boolean;
  /** The browser's DOM. Each `<style plume-style="KEY">` in it stands for an entry of `styles`. */
  html: string;
  /** What PhoenixTest would see: the main LiveView's container, or a controller page's whole response. */
  serverHtml: string;
  /** Style sheets and pictures by key. They are stored once, and left out where the store is known to have them. */
  styles: Record<string, string | null>;
}

export type Moment = Pick<Snapshot, 'isBefore' | 'hasFailed'>;

export type SnapshotKind = 'recorded' | 'replayed';

export interface SnapshotKey {
  flowId: string;
  stepId: string;
  kind: SnapshotKind;
}

/** Attributes that only a snapshot has. They are not `data-*`, so no locator is made from them. */
export const MARKS = { target: 'plume-target', secret: 'plume-secret', picture: 'plume-picture', modal: 'plume-modal' };

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; form-action 'none'";
const OWN_STYLE = `
[${MARKS.target}] { outline: 3px solid #e8710a !important; outline-offset: 2px !important; }
[${MARKS.modal}] { position: fixed; inset: 0; z-index: 2147483646; }
*, ::before, ::after { animation-duration: 0s !important; transition: none !important; }`;
const STYLE_SLOT = /<style plume-style=("|&(?:amp;)*quot;)(\w+)\1><\/style>/g;

/** A whole HTML document that loads nothing and runs nothing, wherever it is opened. */
export function snapshotDocument({ html, styles }: Snapshot): string {
  const styled = html.replace(STYLE_SLOT, (_slot, quote: string, key: string) => {
    let css = (styles[key] ?? '').replace(/<(?=\/style)/gi, '\\3c ');
    // The style of a frame stands inside `srcdoc` attributes, one for each level.
    for (let mark = '"'; mark !== quote; mark = escapeAttribute(mark)) css = escapeAttribute(css);
    return `<style>${css}</style>`;
  });
  const policy = `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
  return `<!doctype html>${policy}<style>${OWN_STYLE}</style>${styled}`;
}

export function escapeAttribute(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
}
