// The application and Tickwork's own code are two functions. The second returns the values that the first imports, and
// the first takes them as its parameters, so that neither can see the other's names.
import type { BlockStatement, FunctionExpression, Identifier, Node, Program, Statement } from 'estree';
import { expression, globalUses, identifier, rewrite, scopesOf, topVariables } from '../ast.ts';
import { isLibraryFile, packageFile, runtimeFile } from '../paths.ts';
import { RUNTIME_MARK } from '../source/marks.ts';
import { LIBRARY_PREFIX } from './application.ts';
import type { LibraryImport, LibraryRequest } from './library.ts';
import { helperOf } from '../lower.ts';

export const defaultPrelude = 'entries/prelude.ts';

/** Takes the import declarations out of an application, and says what it uses of Tickwork. */
export function takeImports(program: Program): LibraryRequest {
  const scopes = scopesOf(program);
  const used = new Set(topVariables(scopes).flatMap(({ name, references }) => (references.length > 0 ? [name] : [])));
  const files: string[] = [];
  const imports: LibraryImport[] = [];
  for (const item of program.body) {
    if (item.type !== 'ImportDeclaration') continue;
    const helper = helperOf(item);
    const file = helper?.file ?? String(item.source.value).slice(LIBRARY_PREFIX.length);
    files.push(file);
    for (const specifier of item.specifiers.filter(({ local }) => used.has(local.name))) {
      const name = specifier.type === 'ImportSpecifier' ? (specifier.imported as Identifier).name : 'default';
      imports.push({ file, name: helper?.name ?? name, local: specifier.local.name });
    }
  }
  program.body = program.body.filter(({ type }) => !/^(Import|Export|Empty)/.test(type));
  const marked = new Set(globalUses(scopes).flatMap(({ name }) => (name.startsWith(RUNTIME_MARK) ? [name] : [])));
  for (const local of marked)
    imports.push({ file: runtimeFile('library'), name: local.slice(RUNTIME_MARK.length), local });
  return { files, imports };
}

/** Boots the kernel first, if the application has any use for one. */
export function withKernel({ files, imports }: LibraryRequest): LibraryRequest {
  return { files: files.some(isLibraryFile) ? [packageFile(defaultPrelude), ...files] : files, imports };
}

/** Takes the export declarations out of the linked library, and gives the variable behind each exported name. */
export function takeExports(program: Program): Map<string, string> {
  const exported = program.body.flatMap((item) => (item.type === 'ExportNamedDeclaration' ? item.specifiers : []));
  program.body = program.body.filter(({ type }) => type !== 'ExportNamedDeclaration');
  return new Map(exported.map((item) => [(item.exported as Identifier).name, (item.local as Identifier).name]));
}

/**
 * The parameters of the application, and the array of their values. A variable that Tickwork changes later is handed
 * over as a function that reads it.
 */
export function handOver(
  application: Program,
  library: Program,
  exported: Map<string, string>,
): { parameters: string[]; values: Node } {
  const uses = globalUses(scopesOf(application)).filter(({ name }) => exported.has(name));
  const parameters = [...new Set(uses.map(({ name }) => name))];
  const changing = changingVariables(library);
  const isLive = (parameter: string): boolean => changing.has(exported.get(parameter)!);
  const liveUses = new Set<Node>(uses.filter(({ name }) => isLive(name)));
  rewrite(application, (node) => (liveUses.has(node) ? expression`(0, ${node}())` : undefined));
  const elements = parameters.map((parameter) => {
    const variable = identifier(exported.get(parameter)!);
    return isLive(parameter) ? expression`(function () { return ${variable}; })` : variable;
  });
  return { parameters, values: { type: 'ArrayExpression', elements } };
}

/** The top-level variables that are assigned anywhere but in their declaration. */
export function changingVariables(program: Program): Set<string> {
  const changing = topVariables(scopesOf(program)).filter(({ references }) =>
    references.some((use) => use.isWrite() && !use.init),
  );
  return new Set(changing.map(({ name }) => name));
}

/** A program's statements as the body of a function expression. */
export function asFunction(program: Program, parameters: string[]): FunctionExpression {
  const body: BlockStatement = { type: 'BlockStatement', body: program.body as Statement[] };
  return { type: 'FunctionExpression', params: parameters.map(identifier), body, loc: program.loc };
}
