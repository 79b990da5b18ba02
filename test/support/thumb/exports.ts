import type { Execution } from '../execution.ts';
import { doubleOf, floatOf, integerOf, wordsOf } from './conversions.ts';
import type { Memory } from './memory.ts';
import type { FirmwareFunction } from './processor.ts';
import { Name, type Variables } from './variables.ts';

const STRICTLY_EQUAL = 139;
const PLUS = '+'.charCodeAt(0);
/** The hidden field that holds a function's code. */
const CODE = '\xffcod';

function unsupported(what: string): never {
  throw new Error(`there is no stand-in for ${what}`);
}

/** Espruino's own constructors need no `new`. */
function invoke(callee, self: unknown, values: unknown[]): unknown {
  if (typeof callee !== 'function') throw new Error(`Expecting function, got ${typeof callee}`);
  return callee.name === 'Promise' ? Reflect.construct(callee, values) : Reflect.apply(callee, self, values);
}

function fieldOf(object, key): Name | undefined {
  if (key === CODE) return typeof object === 'function' ? new Name('code') : undefined;
  return object !== undefined && object !== null && key in Object(object) ? new Name(object[key]) : undefined;
}

/** The functions at `process.env.EXPTR`, in their order. */
export function createExports(memory: Memory, variables: Variables, execution: Execution): FirmwareFunction[] {
  const read = (pointer: number) => variables.read(pointer);
  const create = (value: unknown) => (execution.canAllocate() ? variables.give(value) : 0);
  const giveField = (field: Name | undefined, asName: number) => variables.give(asName & 0xff ? field : field?.value);

  function textOf(value: unknown): string {
    return String(Object(value) === value ? execution.afresh(() => value!.toString()) : value);
  }

  return Object.values<FirmwareFunction>({
    jsvLockAgainSafe: (word) => variables.lock(word(0)),
    jsvUnLock: (word) => void variables.take(word(0)),
    jsvSkipName(word) {
      const name = read(word(0));
      if (!(name instanceof Name)) return variables.lock(word(0));
      if (name.value === undefined) throw new Error('a name with no value was read, which is a ReferenceError');
      return variables.give(name.value);
    },
    jsvMathsOp(word) {
      const [left, right, operation] = [read(word(0)), read(word(1)), word(2)];
      if (operation === STRICTLY_EQUAL) return create(left === right);
      if (operation === PLUS && left === undefined && right === undefined) return 0;
      if (operation === PLUS && typeof left === 'object') return create(textOf(left) + textOf(right));
      return unsupported(`operation ${operation}`);
    },
    jsvNewWithFlags: () => unsupported('jsvNewWithFlags'),
    jsvNewFromFloat: (word) => create(doubleOf(word(0), word(1))),
    jsvNewFromInteger: (word) => create(word(0) | 0),
    jsvNewFromString: (word) => create(memory.readText(word(0))),
    jsvNewFromBool: (word) => create(!!word(0)),
    jsvGetFloat: (word) => wordsOf(floatOf(read(word(0)))),
    jsvGetInteger: (word) => integerOf(read(word(0))),
    jsvGetBool: (word) => Number(!!read(word(0))),
    jsvReplaceWith(word) {
      const name = read(word(0));
      if (!(name instanceof Name)) throw new Error('an assignment to what is not a name');
      name.value = read(word(1));
    },
    jspeFunctionCall(word) {
      if (word(3) & 0xff) unsupported('a call that parses its arguments');
      const [callee, self] = [read(word(0)), read(word(2))];
      const values: unknown[] = [];
      for (let index = 0; index < word(4); index++) values.push(read(memory.readUint32(word(5) + 4 * index)));
      return variables.give(execution.attempt(() => (execution.mayBreak(), invoke(callee, self, values))));
    },
    jspGetNamedVariable(word) {
      if (/^[\w$]+$/.test(memory.readText(word(0)))) unsupported('a variable that may exist');
      return execution.isUnwinding ? 0 : create(new Name());
    },
    jspGetNamedField: (word) => giveField(fieldOf(read(word(0)), memory.readText(word(1))), word(2)),
    jspGetVarNamedField: (word) => giveField(fieldOf(read(word(0)), read(word(1))), word(2)),
  });
}
