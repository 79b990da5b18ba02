import { runInNewContext } from 'node:vm';
import { generate } from 'astring';
import MagicString from 'magic-string';
import { expect, test } from 'vitest';
import { parse } from '../../../tools/build/ast.ts';
import { useArrows } from '../../../tools/build/passes/arrows.ts';
import { keepTags, nameTagged, shelve } from '../../../tools/build/shrink/shelves.ts';

function shelved(code: string) {
  const edits = new MagicString(code);
  keepTags({ code, program: parse(code) }, edits);
  const program = parse(edits.toString());
  nameTagged(program);
  shelve(program);
  const functions = program.body.filter(({ type }) => type === 'FunctionDeclaration').length;
  return { functions, result: runInNewContext(generate(program)) };
}

test('tagged functions share one shelf, and still call each other and themselves', () => {
  const code = `var total = 0;
    /** @seldom */ function add(n) { total += n; return n ? add(n - 1) : total; }
    /** Twice. @seldom */ function twice(n) { return add(n) * 2; }
    /** @seldom */ function later(n) { return function () { return twice(n); }; }
    later(3)();`;
  expect(shelved(code)).toEqual({ functions: 1, result: 12 });
});

test('a function stays if it has no tag, is used as a value, or uses this', () => {
  const code = `/** @seldom */ function one() { return 1; }
    /** @seldom */ function two() { return 2; }
    function plain() { return 4; }
    /** @seldom */ function value() {}
    /** @seldom */ function own() { return this.mark; }
    var mark = 16;
    one() + two() + plain() + 8 * (value === value) + own();`;
  expect(shelved(code)).toEqual({ functions: 4, result: 31 });
});

test('an inner function with parameters does not become an arrow, which a full RAM would crash on', () => {
  const program = parse('function outer(a) { return [function (b) { return b; }, function () { return a; }]; }');
  useArrows(program);
  expect(generate(program).replace(/\s+/g, '')).toBe('varouter=a=>[function(b){returnb;},()=>a];');
});
