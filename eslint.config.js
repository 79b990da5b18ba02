import js from '@eslint/js';
import typescript from 'typescript-eslint';

/** Forbids the imports that match `regex` in `files`. A later entry for the same file replaces an earlier one. */
function forbidImports(files, regex, message) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] } };
}

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['{boards,entries,examples,firmware,hal,maintenance,tools}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },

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
    '^(?!#|\\./|\\.\\./\\.\\./hal/(hal|queue-format)\\.ts$)',
    "The kernel imports only itself and the HAL's interface.",
  ),
  forbidImports(
    ['firmware/api/*.ts'],
    '^(?!\\.\\./kernel/|\\.\\./\\.\\./hal/(hal|queue-format)\\.ts$)',
    "An API layer imports only the kernel and the HAL's interface, and never another layer.",
  ),
  forbidImports(
    ['firmware/api/*/**'],
    '^(?!\\./|\\.\\./\\.\\./kernel/|(\\.\\./){3}hal/(hal|queue-format)\\.ts$)',
    "An API layer imports only itself, the kernel and the HAL's interface.",
  ),
  forbidImports(
    ['firmware/console/**', 'firmware/schedule/**'],
    '^(?!#|\\./|\\.\\./kernel/|\\.\\./\\.\\./hal/(hal|queue-format)\\.ts$)',
    "The console and the schedules import only themselves, the kernel and the HAL's interface.",
  ),
  forbidImports(['examples/**'], '^(?!tickwork(/|$)|\\./|vitest$)', 'An example imports only what a user can.'),
  forbidImports(['entries/**'], '^[^.#]|/(tools|test)/', 'An entry joins firmware and HAL, and nothing else.'),
  forbidImports(['tools/**'], '/test/', 'The tools do not depend on the tests.'),
);
