import { join } from 'node:path';
import ts from 'typescript';
import { packageFile } from '../../tools/build/paths.ts';

interface Sample {
  page: string;
  /** The line of the page on which the code starts. */
  line: number;
  file: string;
  code: string;
}

const BLOCK = /^ *```(?:ts|typescript)\b.*\n([^]*?)^ *```/gm;
/** A sample whose first line is a comment with a file's name can be imported by the others on its page. */
const NAME = /^\s*\/\/ ([\w./-]+\.ts)\b/;
const HOST_IMPORT = /from ['"](vitest|rollup|node:|tickwork\/(testing|rollup))/;

export function findSamples(page: string, markdown: string): Sample[] {
  const samples: Sample[] = [];
  for (const { 1: code, index } of markdown.replaceAll('\r\n', '\n').matchAll(BLOCK)) {
    const line = markdown.replaceAll('\r\n', '\n').slice(0, index).split('\n').length + 1;
    // Inside the package, so that its imports resolve as the package's own do.
    const path = (name: string): string => packageFile(join('test/docs', page, name)).replaceAll('\\', '/');
    const named = path(NAME.exec(code)?.[1] ?? `${line}.ts`);
    samples.push({
      page,
      line,
      code,
      file: samples.some(({ file }) => file === named) ? named.replace(/ts$/, `${line}.ts`) : named,
    });
  }
  return samples;
}

/** Each sample is a complete module with Espruino's globals. Only one for the host, such as a test, gets Node's too. */
export function typeErrorsIn(samples: Sample[]): string[] {
  return [false, true].flatMap((isForHost) => {
    const chosen = samples.filter(({ code }) => HOST_IMPORT.test(code) === isForHost);
    if (chosen.length === 0) return [];
    const program = createProgram(chosen, samples, isForHost ? ['node'] : []);
    return chosen.flatMap((sample) => {
      const file = program.getSourceFile(sample.file)!;
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        ({ start = 0, messageText }) => {
          const line = sample.line + file.getLineAndCharacterOfPosition(start).line;
          return `${sample.page}:${line}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
        },
      );
    });
  });
}

/** Every file but the samples is the same in each program, and is parsed once. */
const parsed = new Map<string, ts.SourceFile | undefined>();

function createProgram(roots: Sample[], all: Sample[], types: string[]): ts.Program {
  const { config } = ts.readConfigFile(packageFile('tsconfig.board.json'), ts.sys.readFile);
  const base = ts.parseJsonConfigFileContent(config, ts.sys, packageFile('.')).options;
  const options: ts.CompilerOptions = {
    ...base,
    types,
    // As in the starter project.
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    erasableSyntaxOnly: false,
    paths: { ...base.paths, 'tickwork/rollup': ['./tools/build/rollup.ts'] },
  };
  const host = ts.createCompilerHost(options);
  host.directoryExists = (folder) => all.some(({ file }) => file.startsWith(folder)) || ts.sys.directoryExists(folder);
  host.fileExists = (name) => all.some(({ file }) => file === name) || ts.sys.fileExists(name);
  host.readFile = (name) => all.find(({ file }) => file === name)?.code ?? ts.sys.readFile(name);
  const parse = host.getSourceFile;
  host.getSourceFile = (name, ...rest) => {
    if (all.some(({ file }) => file === name)) return parse(name, ...rest);
    if (!parsed.has(name)) parsed.set(name, parse(name, ...rest));
    return parsed.get(name);
  };
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  return ts.createProgram([packageFile('types/espruino.d.ts'), ...roots.map(({ file }) => file)], options, host);
}
