import fc from 'fast-check';

const DECIMALS = ['0.3', '0.15', '0.7', '2.675', '123.456'];

/** What is legal at a point of the program. */
interface Place {
  depth: number;
  isAsync: boolean;
  jumps: string[];
  variables: string[];
}

/** A program that nests jumps, exceptions, closures and code that seems to do nothing, and logs the path that it takes. Even seeds use `await`. */
export function randomProgram(seed: number): string {
  const dice = fc.sample(fc.noBias(fc.nat(1_000_000)), { seed, numRuns: 5000 });
  let rolls = 0;
  const roll = (sides: number): number => dice[rolls++ % dice.length] % sides;
  const pick = <T>(choices: T[]): T => choices[roll(choices.length)];

  function value(place: Place, depth = 2): string {
    if (depth === 0) return pick(['next()', 'mayThrow()', 'x', 'y', `${roll(4)}`, pick(place.variables)]);
    const part = (): string => value(place, depth - 1);
    return pick([
      part,
      () => 'x++',
      () => `(${part()} ${pick(['+', '&&', '||', ','])} ${part()})`,
      () => `(${part()} ? ${part()} : ${part()})`,
      () => `(${pick(['x =', 'y +='])} ${part()} % 7)`,
      () => `opaque({ a: ${part()}, b: { c: ${part()} } }).a`,
      () => `\`\${${part()}}\${${pick(['undefined', 'null', 'both', '[x, y]'])}}\`.length`,
      () => `decimals.indexOf(${pick(DECIMALS)})`,
      () => `child.${pick(['inherited', 'absent'])}(${part()})`,
      () => `Math.max(${part()}, ${part()})`,
      () => (place.isAsync ? `(await ${part()})` : part()),
    ])();
  }

  function list(place: Place, jumps: string[] = [], variables: string[] = []): string {
    const inner = {
      ...place,
      depth: place.depth - 1,
      jumps: [...place.jumps, ...jumps],
      variables: [...place.variables, ...variables],
    };
    return Array.from({ length: 1 + roll(3) }, () => statement(inner)).join('\n');
  }

  function statement(place: Place): string {
    const name = `v${rolls}`;
    const loop = ['break', 'continue'];
    const simple = [
      () => `path.push(${rolls}, ${value(place)});`,
      () => `if (next() % 3 === 0) ${pick(place.jumps)};`,
      () => `closures.push(() => ${pick(place.variables)});`,
      () => pick(['while (!slow.isReady) {}', 'wait();', 'finish();', 'for (; !slow.isReady; );']),
    ];
    const clauses = (): string[] => ['case 0:', 'case 1:', 'case x:'].with(roll(3), 'default:');
    const compound = [
      () => `if (${value(place, 1)}) { ${list(place)} } else { ${list(place)} }`,
      () =>
        `${name}: for (let ${name} = 0; ${name} < 2; ${name}++) { ${list(place, [...loop, `break ${name}`, `continue ${name}`], [name])} }`,
      () => `for (const ${name} of [1, 2]) { ${list(place, loop, [name])} }`,
      () =>
        `for (const ${name} in { 1: 0, 2: 0 }) { let ${name}n = +${name}; ${list(place, loop, [`${name}n`, `${name}n++`])} }`,
      () => `{ let ${name} = 0; do { ${list(place, loop)} } while (${name}++ < 1); }`,
      () => `${name}: { ${list(place, [`break ${name}`])} }`,
      () => `try { ${list(place)} } catch (error) { path.push(error); ${list(place)} }`,
      () => `try { ${list(place)} } ${pick(['', 'catch { x++; }'])} finally { ${list(place)} }`,
      () =>
        `switch (${value(place, 1)} % 3) { ${clauses()
          .map((head) => head + list(place, ['break']))
          .join('\n')} }`,
    ];
    return pick(place.depth > 0 ? [...simple, ...compound] : simple)();
  }

  const isAsync = seed % 2 === 0;
  return `let state, path, closures;
    const next = () => (state = (state * 7 + 3) % 101);
    const mayThrow = () => { if (next() % 4 === 0) throw 'thrown'; return 1; };
    const decimals = JSON.parse('[${DECIMALS}]');
    const both = { valueOf: () => 1, toString: () => 'text' };
    const slow = { get isReady() { return next() % 2 === 0; } };
    function wait() { do {} while (!slow.isReady); }
    function finish() { try { return state; } finally { path.push('finally'); } }
    class Parent { inherited(n) { return n + 1; } }
    const child = new (class extends Parent {
      inherited(n) { return super.inherited(n) * 2; }
      absent(n) { return super.absent ? super.absent(n) : n; }
    })();
    ${isAsync ? 'async' : ''} function run(z) {
      let x = 0, y = 1;
      ${list({ depth: 4, isAsync, jumps: ['return y', 'throw x'], variables: ['z'] })}
      return x + y;
    }
    for (let start = 0; start < 12; start++) {
      [state, path, closures] = [start, [], []];
      try { const result = ${isAsync ? 'await' : ''} run(start); path.push('returned', result); } catch (error) { path.push('threw', error); }
      log(path.join(), closures.map((closure) => closure()));
    }`;
}
