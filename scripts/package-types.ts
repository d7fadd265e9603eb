// The declarations of the library's entry, and of the files that they import.
import path from 'node:path';
import ts from 'typescript';

const ENTRY = 'src/index.ts';
const RELATIVE_IMPORT = /(?<=\bfrom |\bimport\(?\s?)(['"])(\.[^'"]*)\1/g;

/** By path under the types' folder. Imports get the full file names that `nodenext` resolution asks for. */
export function declarations(): Map<string, string> {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, types: [] };
  const program = ts.createProgram([ENTRY], { ...options, ...emitting });

  const files = new Set([ENTRY]);
  const texts = new Map<string, string>();
  for (const file of files) {
    const folder = path.posix.dirname(file);
    const inFull = (_import: string, _quote: string, given: string): string => {
      const name = program.getSourceFile(`${path.posix.join(folder, given)}.ts`) ? given : `${given}/index`;
      files.add(`${path.posix.join(folder, name)}.ts`);
      return `'${name}.js'`;
    };
    const keep = (_name: string, text: string): unknown =>
      texts.set(path.posix.relative('src', file).replace(/\.ts$/, '.d.ts'), text.replace(RELATIVE_IMPORT, inFull));
    const source = program.getSourceFile(file);
    if (!source || program.emit(source, keep).emitSkipped) throw new Error(`Could not write the types of ${file}.`);
  }
  return texts;
}
