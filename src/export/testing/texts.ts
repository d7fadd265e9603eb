import fc from 'fast-check';

/** Pieces that end or change a literal or a comment in Elixir, JavaScript, CSS, XPath or HTML. */
export const HOSTILE_PIECES = [
  ...['"', "'", '"""', '\\', '\\"', '#', '{', '}', '#{', '#{raise "ran"}', '|', '`', '${process.exit(9)}', '*/', '//'],
  ...['\n', '\r\n', '\t', '\0', '\x1b', '\x7f', '\x85', '\u00a0', '\u2028', '\u2029', '\u202e', '\u2066', '\ufeff'],
  ...['\ud800', '\udfff', '\uffff', '\u0301', '\u0600', '\u0d4e', '🎉', '👩‍👩‍👧', '🇳🇴', 'こんにちは', 'مرحبا', 'é'],
  ...['<img src=x onerror=alert(1)>', '</script>', '&amp;', ' ', '  ', 'Save', 'a longer run of plain words', '$&'],
];

export const hostileText = fc
  .array(fc.oneof(fc.constantFrom(...HOSTILE_PIECES), fc.string({ unit: 'binary', maxLength: 2 })), { maxLength: 6 })
  .map((pieces) => pieces.join(''));
