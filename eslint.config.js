import js from '@eslint/js';
import typescript from 'typescript-eslint';

/** Forbids the imports that match `regex` in `files`. A later entry for the same file replaces an earlier one. */
function forbidImports(files, regex, message) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] } };
}

const OUTSIDE_FIRMWARE = '^(?!#engine$|\\.)|/hal/(?!hal\\.ts$)|/(boards|entries|tools|test)/';
const BEYOND_THE_KERNEL = '^(?!#engine$|\\./|(\\.\\./)+(kernel/|hal/hal\\.ts$))';

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['{boards,entries,examples,firmware,hal,maintenance,tools}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },

  // There, `require` is Espruino's own.
  { files: ['examples/**', 'test/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },

  // Time flows from the tick source to the API layers. Imports go the other way only.
  forbidImports(['boards/**'], '^(?!\\./)', 'A board profile is data, and imports nothing from outside boards/.'),
  forbidImports(['hal/**'], '^[^.#]|/(firmware|entries|tools|boards|test)/', 'The HAL imports only the HAL.'),
  forbidImports(
    ['hal/mock/**'],
    '^(?!node:|\\.)|/(firmware|entries|tools|boards|test|espruino)/',
    'The mock imports only Node and the portable HAL.',
  ),
  forbidImports(
    ['firmware/kernel/**'],
    `${OUTSIDE_FIRMWARE}|/(api|console|native|schedule)/`,
    "The kernel imports only itself and the HAL's interface.",
  ),
  forbidImports(
    ['firmware/native/**'],
    '^[^.]|/(api|console|schedule|entries|tools|test)/',
    'The machine code is bound to the kernel and to Espruino, and to nothing above them.',
  ),
  forbidImports(
    ['firmware/api/*.ts'],
    `${BEYOND_THE_KERNEL}|^\\./`,
    'An API layer imports only the kernel, and never another layer.',
  ),
  forbidImports(
    ['firmware/api/*/**', 'firmware/console/**', 'firmware/schedule/**'],
    BEYOND_THE_KERNEL,
    'A layer imports only itself and the kernel.',
  ),
  forbidImports(['examples/**'], '^(?!tickwork(/|$)|\\./|vitest$)', 'An example imports only what a user can.'),
  forbidImports(['entries/**'], '^[^.#]|/(tools|test)/', 'An entry joins firmware and HAL, and nothing else.'),
  forbidImports(['tools/**'], '/test/', 'The tools do not depend on the tests.'),
);
