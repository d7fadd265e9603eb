/** Whether a link, or a form sent by `submitter`, opens another tab by its `target`. */
export function targetsNewTab(source: Element, submitter?: Element | null): boolean {
  const { ownerDocument } = source;
  const target =
    submitter?.getAttribute('formtarget') ??
    source.getAttribute('target') ??
    ownerDocument.querySelector('base[target]')?.getAttribute('target');
  if (!target || /^_(?:self|top|parent)$/i.test(target) || target === ownerDocument.defaultView?.name) return false;
  return ![...ownerDocument.querySelectorAll('iframe')].some(({ name }) => name === target);
}

/** The method that the form is sent by: `get`, `post` or `dialog`. A field named "method" would hide the property. */
export function methodOf(form: Element, submitter?: Element | null): string {
  return (submitter?.getAttribute('formmethod') ?? form.getAttribute('method') ?? 'get').toLowerCase();
}
