import type { Value } from './sent-event';

// Formatted text is stored as HTML that can run no code. A flow file is untrusted, so it is checked wherever it is read.

export const MAX_HTML_LENGTH = 100_000;

const TAGS = new Set(
  [
    'p div span br hr h1 h2 h3 h4 h5 h6 blockquote pre code ul ol li a img figure figcaption font',
    'b strong i em u s strike del ins mark small sub sup table thead tbody tfoot tr th td',
  ].flatMap((names) => names.split(' ')),
);
const PLAIN_ATTRIBUTE =
  /^(?:class|title|alt|dir|start|align|color|size|face|colspan|rowspan|width|height|rel|target|contenteditable|data-(?!phx-|method$|to$)[a-z-]+)$/;
const SAFE_ADDRESS = /^(?:https?:\/\/|mailto:|tel:|\/|#|data:image\/(?:png|jpeg|gif|webp);base64,)/i;
const SAFE_STYLE = /^(?:[\w\s:;.,#%'-]|&quot;|rgba?\([\d\s.,]*\))*$/;
const TAG = /<\/?([a-z][a-z\d]*)((?: [a-z-]+="[^"<>]*")*)>/g;
const ATTRIBUTE = / ([a-z-]+)="([^"]*)"/g;
const ENTITY = /&(?:amp|lt|gt|quot|nbsp);/g;

export function isSafeTag(name: string): boolean {
  return TAGS.has(name);
}

/** `value` is as it stands in the HTML, escaped. */
export function isSafeAttribute(name: string, value: string): boolean {
  if (name === 'href' || name === 'src') return SAFE_ADDRESS.test(value);
  return name === 'style' ? SAFE_STYLE.test(value) : PLAIN_ATTRIBUTE.test(name);
}

/** The step's HTML, if it is safe and still says what the step's value does, which the user may have edited. */
export function formattedHtml({ value, html }: { value: Value; html?: string }): string | undefined {
  if (!html || typeof value !== 'string' || html.length > MAX_HTML_LENGTH) return undefined;
  const text = html.replace(TAG, (tag, name: string, attributes: string) => {
    const areSafe = [...attributes.matchAll(ATTRIBUTE)].every(([, key = '', given = '']) =>
      isSafeAttribute(key, given),
    );
    return isSafeTag(name) && areSafe ? '' : tag;
  });
  return !/[<>]/.test(text) && lettersOf(text.replace(ENTITY, '')) === lettersOf(value) ? html : undefined;
}

function lettersOf(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();
}
