// Reads Tickwork's own files. They do not change while a command runs, so each is read once.
import type { Identifier } from 'estree';
import MagicString from 'magic-string';
import { type Mapped, applyEdits } from '../maps.ts';
import { isRuntimeFile, packageFile, runtimeFile } from '../paths.ts';
import { keepTags } from '../shrink/shelves.ts';
import { checkSource } from '../source/check.ts';
import type { FileReport } from '../source/findings.ts';
import { loadSource, type Source } from '../source/load.ts';
import { RUNTIME_MARK } from '../source/marks.ts';
import { findProvided } from '../source/missing.ts';
import { readSource } from '../source/read.ts';
import { supplyBuiltins } from '../source/supply.ts';
import { encodeText } from '../source/text.ts';
import { resolveImport } from '../resolve.ts';

export interface LibraryFile {
  forHost: Mapped;
  forBoard: Mapped;
  report: FileReport;
  exports: string[];
}

const files = new Map<string, LibraryFile>();

export function libraryFile(path: string): LibraryFile {
  if (!files.has(path)) files.set(path, read(path));
  return files.get(path)!;
}

function read(path: string): LibraryFile {
  const source = loadSource(readSource(path), path);
  const edits = new MagicString(source.code);
  const forHost = applyEdits(edits, source.map);
  const exports = exportsOf(source);
  // The build's own runtime tests for missing built-ins, and the simulator's stand-ins never reach a board.
  if (isRuntimeFile(path) || path.startsWith(packageFile('hal/sim'))) {
    return { forHost, forBoard: forHost, exports, report: { origin: 'standard', findings: [], provides: [] } };
  }
  encodeText(source, edits);
  keepTags(source, edits);
  for (const name of supplyBuiltins(source, edits)) {
    edits.append(`\nimport { ${name} as ${RUNTIME_MARK}${name} } from ${JSON.stringify(runtimeFile('library'))};`);
  }
  const report: FileReport = { origin: 'standard', findings: checkSource(source), provides: findProvided(source) };
  return { forHost, forBoard: applyEdits(edits, source.map), exports, report };
}

function exportsOf({ program, scopes, file }: Source): string[] {
  return program.body.flatMap((item) => {
    if (item.type === 'ExportDefaultDeclaration') return ['default'];
    if (item.type === 'ExportAllDeclaration') {
      if (item.exported) return [(item.exported as Identifier).name];
      return libraryFile(resolveImport(String(item.source.value), file)!).exports;
    }
    if (item.type !== 'ExportNamedDeclaration') return [];
    if (!item.declaration) return item.specifiers.map(({ exported }) => (exported as Identifier).name);
    const declared = scopes.getDeclaredVariables(item.declaration);
    return declared.filter(({ scope }) => scope.type === 'module').map(({ name }) => name);
  });
}
