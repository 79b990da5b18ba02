import { readFile } from 'node:fs/promises';
import { transform, type Options } from '@swc/core';
import { generate } from 'astring';
import { rollup, type Plugin, type RollupError } from 'rollup';
import { parse } from './ast.ts';
import { lowerAsync } from './async/lower-async.ts';
import { BuildError } from './errors.ts';
import { runtimeFile } from './paths.ts';
import { stripTypes } from './source/load.ts';

const options: Options = {
  swcrc: false,
  configFile: false,
  isModule: true,
  jsc: {
    externalHelpers: true,
    // Each of these drops a run-time check or a use of Symbol, Reflect or WeakMap.
    assumptions: {
      ignoreFunctionLength: true,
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
      'transform-typeof-symbol',
      'transform-function-name',
      'transform-instanceof',
    ],
  },
};

const programId = 'program';
const helperPrefix = '@swc/helpers/_/';
const helperFiles = [runtimeFile('async'), runtimeFile('syntax')];

/** Lowers a bundled program to ES5, and adds the helpers that it then needs. */
export async function lower(code: string): Promise<string> {
  const bundle = await rollup({
    input: programId,
    plugins: [linker(code)],
    treeshake: { tryCatchDeoptimization: false },
    onwarn: () => {},
  }).catch((error: RollupError) => {
    if (error.code !== 'MISSING_EXPORT') throw error;
    throw new BuildError(`The program uses syntax that needs the helper ${error.binding}, which the build lacks.`);
  });
  const [{ modules }] = (await bundle.generate({ format: 'es' })).output;
  await bundle.close();
  const helpers = Object.entries(modules).filter(([id]) => id !== programId);
  return [...helpers.map(([, helper]) => helper.code), modules[programId]?.code].join('\n');
}

function linker(code: string): Plugin {
  return {
    name: 'tickwork-helpers',
    resolveId: (id) => id,
    async load(id) {
      if (id === programId) return withoutAsync(await toEs5(code));
      if (helperFiles.includes(id)) return toEs5(stripTypes(await readFile(id, 'utf8'), id).code);
      if (id === 'helpers') return helperFiles.map((file) => `export * from ${JSON.stringify(file)};`).join('');
      return `export { ${id.slice(helperPrefix.length)} as _ } from 'helpers';`;
    },
  };
}

async function toEs5(code: string): Promise<string> {
  return (await transform(code, options)).code;
}

function withoutAsync(code: string): string {
  const program = parse(code, 'module');
  lowerAsync(program);
  return generate(program);
}
