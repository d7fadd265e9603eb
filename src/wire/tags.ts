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
    if (match[1] !== 'id') continue;
    const id = match[2] ?? match[3] ?? match[4] ?? '';
    return id.includes('&') ? id.replace(/&(?:amp|lt|gt|quot|#39);/g, (escape) => ESCAPES[escape] ?? escape) : id;
  }
  return undefined;
}

/** The `id` of the last stream container that starts in this HTML. */
export function lastStreamContainerId(html: string): string | undefined {
  const attribute = html.lastIndexOf('phx-update="stream"');
  return attribute < 0 ? undefined : firstId(html.slice(Math.max(0, html.lastIndexOf('<', attribute))));
}
