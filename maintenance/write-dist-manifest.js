// Compiled code needs the package's conditional imports too, and Node looks for them in the nearest package.json.
import { readFileSync, writeFileSync } from 'node:fs';

const { type, imports, sideEffects } = JSON.parse(readFileSync('package.json', 'utf8'));
const compiled = JSON.stringify({ type, imports, sideEffects }, null, 2);
writeFileSync('dist/package.json', compiled.replaceAll('.ts"', '.js"').replaceAll('./dist/', './'));
