import { memo, type ReactElement, type ReactNode } from 'react';
import { refractor } from 'refractor/core';
import elixir from 'refractor/elixir';
import json from 'refractor/json';
import typescript from 'refractor/typescript';
import { counted } from '../../common/units';

const LINES_PER_CHUNK = 100;
const MAX_LINES = 2000;
const MAX_LINE_LENGTH = 2000;

type Token = ReturnType<typeof refractor.highlight>['children'][number];

[elixir, json, typescript].forEach((grammar) => refractor.register(grammar));

export function Highlighted({ code, language }: { code: string; language: string }): ReactElement {
  const lines = code.trimEnd().split('\n');
  const shown = lines
    .slice(0, MAX_LINES)
    .map((line) => (line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line));
  const chunks = Array.from({ length: Math.ceil(shown.length / LINES_PER_CHUNK) }, (_, index) =>
    shown.slice(index * LINES_PER_CHUNK, (index + 1) * LINES_PER_CHUNK).join('\n'),
  );
  return (
    <pre className="code" tabIndex={0} role="region" aria-label="Exported code">
      {chunks.map((text, index) => (
        <Chunk key={index} text={`${text}\n`} language={language} />
      ))}
      {lines.length > MAX_LINES && (
        <em>… and {counted(lines.length - MAX_LINES, 'more line')}. Copy or download to get them all.</em>
      )}
    </pre>
  );
}

/** An edit tokenizes again only the chunks whose text it changed. */
const Chunk = memo(function Chunk({ text, language }: { text: string; language: string }): ReactElement {
  return <code>{refractor.highlight(text, language).children.map(renderToken)}</code>;
});

function renderToken(token: Token, key: number): ReactNode {
  if (token.type !== 'element') return token.type === 'text' ? token.value : null;
  return (
    <span key={key} className={[token.properties.className].flat().join(' ')}>
      {token.children.map(renderToken)}
    </span>
  );
}
