import { transformSync, type Options } from '@swc/core';
import type { Identifier, ImportDeclaration, ImportSpecifier, Program } from 'estree';
import { rewrite } from './ast.ts';
import { lowerAsync } from './async/lower-async.ts';
import { BuildError } from './errors.ts';
import { libraryFile } from './link/library-files.ts';
import { chain, type Mapped, parseMapped } from './maps.ts';
import { lowerBlockScopes } from './passes/block-scopes.ts';
import { runtimeFile } from './paths.ts';
import { dropListOfGlobals } from './source/marks.ts';

const options: Options = {
  swcrc: false,
  configFile: false,
  isModule: true,
  inputSourceMap: false,
  sourceMaps: true,
  jsc: {
    externalHelpers: true,
    // Each of these drops a run-time check or a use of Symbol, Reflect or WeakMap.
    assumptions: {
      ignoreFunctionLength: true,
      ignoreToPrimitiveHint: true,
      mutableTemplateObject: true,
      noClassCalls: true,
      noDocumentAll: true,
      objectRestNoSymbols: true,
      privateFieldsAsProperties: true,
      setPublicClassFields: true,
      setSpreadProperties: true,
      superIsCallableConstructor: true,
    },
  },
  // The oldest engine that SWC knows stands for ES5. Only this form lets single transforms be left out.
  env: {
    targets: { ie: '11' },
    exclude: [
      'transform-async-to-generator',
      'transform-regenerator',
      'transform-block-scoping',
      'transform-block-scoped-functions',
      'transform-typeof-symbol',
      'transform-function-name',
      'transform-instanceof',
    ],
  },
};

const helperPrefix = '@swc/helpers/_/';

export interface Helper {
  file: string;
  name: string;
}

/** The functions that lowered code may import from one file of the runtime. */
export function helpersIn(part: 'syntax' | 'async'): Helper[] {
  const file = runtimeFile(part);
  return libraryFile(file).exports.map((name) => ({ file, name }));
}

/** Lowers a linked module to ES5. The tree still has its imports and exports, and an import of each helper. */
export function lower(linked: Mapped): Program {
  const { code, map } = transformSync(linked.code, options);
  const program = parseMapped({ code, map: chain(map!, linked.map) });
  // Espruino has no strict mode, and would evaluate the string at every call.
  rewrite(program, (node) =>
    'directive' in node && node.directive === 'use strict' ? { type: 'EmptyStatement' } : undefined,
  );
  dropListOfGlobals(program);
  lowerBlockScopes(program);
  lowerAsync(program);
  return program;
}

/** The helper that a declaration imports, if it is one of those that `lower` adds. */
export function helperOf({ source, specifiers: [first] }: ImportDeclaration): Helper | undefined {
  const specifier = String(source.value);
  if (specifier === runtimeFile('async'))
    return { file: specifier, name: ((first as ImportSpecifier).imported as Identifier).name };
  if (!specifier.startsWith(helperPrefix)) return undefined;
  const wanted = specifier.slice(helperPrefix.length);
  const helper = helpersIn('syntax').find(({ name }) => name === wanted);
  if (!helper) throw new BuildError(`The program uses syntax that needs the helper ${wanted}, which the build lacks.`);
  return helper;
}
