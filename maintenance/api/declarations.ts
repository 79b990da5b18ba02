import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import ts from 'typescript';
import { packageFile } from '../../tools/build/paths.ts';

type Exports = Record<string, string | { types: string }>;

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** Every entry of package.json's `exports`, with the declaration of each export and of each type that those mention. */
export function describeEntries(): string {
  const { exports } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { exports: Exports };
  const entries = Object.entries(exports)
    .map(([path, target]) => ({
      name: `tickwork${path.slice(1)}`,
      file: sourceOf(typeof target === 'string' ? target : target.types),
    }))
    .filter(({ file }) => file.endsWith('.ts'));
  const program = declarationProgram(entries.map(({ file }) => file));
  const sections = entries.map(
    ({ name, file }) => `# ${name}\n\n${describeFile(program, program.getSourceFile(declarationOf(file))!)}\n`,
  );
  return sections.join('\n');
}

function sourceOf(target: string): string {
  return packageFile(target.replace(/^\.\/dist\/(.*)\.js$/, '$1.ts')).replaceAll('\\', '/');
}

function declarationOf(file: string): string {
  return file.replace(/(\.d)?\.ts$/, '.d.ts');
}

/** A program of the .d.ts files that users get, where every inferred type is spelled out and no body is left. */
function declarationProgram(files: string[]): ts.Program {
  const { config } = ts.readConfigFile(packageFile('tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, packageFile('.'));
  const emitted = new Map<string, string>();
  const modules = files.filter((file) => !file.endsWith('.d.ts'));
  // Checking the bodies would take most of the time, and is the job of `npm run typecheck`.
  const emitOptions = { ...options, noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true };
  ts.createProgram(modules, emitOptions).emit(undefined, (file, text) => emitted.set(file, text));
  const host = ts.createCompilerHost(options);
  host.fileExists = (file): boolean =>
    emitted.has(file) || (!emitted.has(declarationOf(file)) && ts.sys.fileExists(file));
  host.readFile = (file): string | undefined => emitted.get(file) ?? ts.sys.readFile(file);
  return ts.createProgram(files.map(declarationOf), { ...options, types: [], paths: backEndPaths() }, host);
}

/** Leads the package's own `#name` imports to the declarations of their default files. */
function backEndPaths(): ts.MapLike<string[]> {
  const { imports } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as {
    imports: Record<string, { default: string }>;
  };
  return Object.fromEntries(
    Object.entries(imports).map(([name, files]) => [name, [declarationOf(packageFile(files.default))]]),
  );
}

function describeFile(program: ts.Program, file: ts.SourceFile): string {
  if (!ts.isExternalModule(file)) return printer.printFile(file).trimEnd();
  const checker = program.getTypeChecker();
  const resolve = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(file)!);
  const reached = new Set(exported.map(resolve));
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol && resolve(symbol).declarations?.some(isOwnTopLevel)) reached.add(resolve(symbol));
    node.forEachChild(visit);
  };
  // The set grows as it is walked.
  for (const symbol of reached) symbol.declarations?.forEach(visit);
  const mentioned = [...reached].filter((symbol) => !exported.map(resolve).includes(symbol));
  return [
    ...sortedByName(exported).map(
      (symbol) =>
        `export ${symbol.name === resolve(symbol).name ? '' : `(as ${symbol.name}) `}${print(resolve(symbol))}`,
    ),
    ...sortedByName(mentioned).map(print),
  ].join('\n');
}

function isOwnTopLevel(declaration: ts.Declaration): boolean {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const file = statement.parent as ts.Node | undefined;
  return file !== undefined && ts.isSourceFile(file) && ts.isExternalModule(file) && !isInstalled(file);
}

/** Whether a file is another package's, wherever a link in `node_modules` may have led. */
function isInstalled(file: ts.SourceFile): boolean {
  return relative(packageFile('.'), file.fileName).split(sep).includes('node_modules');
}

function sortedByName(symbols: ts.Symbol[]): ts.Symbol[] {
  return symbols.toSorted((one, other) => Number(one.name > other.name) - Number(one.name < other.name));
}

function print({ declarations = [] }: ts.Symbol): string {
  const texts = declarations.map((declaration) => {
    const text = printer.printNode(ts.EmitHint.Unspecified, declaration, declaration.getSourceFile());
    // Which file a type is in is no part of the API.
    const plain = text.replace(/^(export |default |declare )+/, '').replace(/import\(["']\.[^)]*\)\./g, '');
    return ts.isVariableDeclaration(declaration) ? `const ${plain};` : plain;
  });
  return texts.join('\n');
}
