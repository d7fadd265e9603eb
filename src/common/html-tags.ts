const ATTRIBUTE = /[\s/]*([^\s/>=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/y;
const TAG_NAME = /<[a-zA-Z][^\s/>]*/y;
const ESCAPES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#39;': "'" };

/** Where the name of the first start tag ends, past any comments that HEEx put before it. */
export function firstTagNameEnd(html: string): number | undefined {
  for (let at = html.indexOf('<'); at >= 0; at = html.indexOf('<', at + 1)) {
    TAG_NAME.lastIndex = at;
    if (TAG_NAME.test(html)) return TAG_NAME.lastIndex;
    if (html.startsWith('<!--', at)) at = html.indexOf('-->', at);
    if (at < 0) break;
  }
  return undefined;
}

/** The `id` of the first element. */
export function firstId(html: string): string | undefined {
  const start = firstTagNameEnd(html);
  if (start === undefined) return undefined;
  ATTRIBUTE.lastIndex = start;
  for (let match = ATTRIBUTE.exec(html); match; match = ATTRIBUTE.exec(html)) {
    if (match[1] === 'id') return valueOf(match);
  }
  return undefined;
}

/** The attributes of every form field. A scan, since it runs too often for a full parse. */
export function fieldsIn(html: string): Map<string, string>[] {
  const fields: Map<string, string>[] = [];
  const start = /<(?:input|textarea|select)(?=[\s/>])/gi;
  while (start.test(html)) {
    const attributes = new Map<string, string>();
    ATTRIBUTE.lastIndex = start.lastIndex;
    for (let match = ATTRIBUTE.exec(html); match; match = ATTRIBUTE.exec(html)) {
      attributes.set((match[1] ?? '').toLowerCase(), valueOf(match));
      start.lastIndex = ATTRIBUTE.lastIndex;
    }
    fields.push(attributes);
  }
  return fields;
}

function valueOf(attribute: RegExpExecArray): string {
  return unescapeHtml(attribute[2] ?? attribute[3] ?? attribute[4] ?? '');
}

/** Undoes the five escapes that Phoenix makes. */
export function unescapeHtml(text: string): string {
  return text.includes('&') ? text.replace(/&(?:amp|lt|gt|quot|#39);/g, (escape) => ESCAPES[escape] ?? escape) : text;
}

/** The `id` of the last stream container that starts in this HTML. */
export function lastStreamContainerId(html: string): string | undefined {
  const attribute = html.lastIndexOf('phx-update="stream"');
  return attribute < 0 ? undefined : firstId(html.slice(Math.max(0, html.lastIndexOf('<', attribute))));
}
