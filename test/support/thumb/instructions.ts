// The common Thumb instructions as JavaScript statements, over the names that `blocks.ts` declares: the registers `r`,
// the flags `n`, `z`, `c` and `v`, the temporaries `x`, `y` and `t`, `memory`, `meter`, and `base`, the block's address.

export interface Instruction {
  readonly text: string;
  readonly bytes: number;
  /** Whether execution never falls through to the next instruction. */
  readonly isLast?: boolean;
}

const [SP, LR, PC] = [13, 14, 15];
/** By the condition's number without its lowest bit, which negates it. */
const CONDITIONS = ['z', 'c', 'n', 'v', 'c && !z', 'n === v', '!z && n === v'];
const EXTENSIONS = ['<< 16 >> 16', '<< 24 >> 24', '& 0xffff', '& 0xff'];

/** Statements that leave the block. `target` is an expression. */
export const jump = (target: string): string => `r[${PC}] = ${target}; break block;`;

const NOTE_STACK = `if (r[${SP}] < meter.lowest) meter.lowest = r[${SP}];`;

/** Sets N and Z, and the register if there is one. */
const result = (register: number | undefined, value: string): string =>
  `t = ${value}; n = t < 0; z = t === 0; ${register === undefined ? '' : `r[${register}] = t;`}`;

const add = (register: number | undefined, left: string, right: string, carry = '0'): string =>
  `x = ${left}; y = ${right}; ${result(register, `(x + y + ${carry}) | 0`)}` +
  'c = ((x & y) | ((x | y) & ~t)) < 0; v = ((x ^ t) & (y ^ t)) < 0;';

const subtract = (register: number | undefined, left: string, right: string, carry = '1'): string =>
  add(register, left, `~${right}`, carry);

/** For each kind of shift of `x` by `y`, the last bit that falls out and the result. */
const SHIFTS = [
  ['y <= 32 && (x << (y - 1)) < 0', 'y < 32 ? x << y : 0'],
  ['y <= 32 && ((x >> (y - 1)) & 1) === 1', 'y < 32 ? (x >>> y) | 0 : 0'],
  ['((x >> (y < 32 ? y - 1 : 31)) & 1) === 1', 'x >> (y < 32 ? y : 31)'],
];

function shift(kind: number, register: number, value: string, count: string): string {
  const [carry, shifted] = SHIFTS[kind];
  return `x = ${value}; y = ${count}; if (y) c = ${carry}; ${result(register, shifted)}`;
}

type Transfer = (register: number, address: string) => string;

const store =
  (bits: number): Transfer =>
  (register, address) =>
    `memory.writeUint${bits}(${address}, r[${register}]);`;

const load =
  (bits: number, extension = ''): Transfer =>
  (register, address) =>
    `r[${register}] = memory.readUint${bits}(${address}) ${extension};`;

/** In the order of the opcodes that take their offset from a register. */
const TRANSFERS = [
  store(32),
  store(16),
  store(8),
  load(8, EXTENSIONS[1]),
  load(32),
  load(16),
  load(8),
  load(16, EXTENSIONS[0]),
];

/**
 * Translates the instruction that lies `offset` bytes into a block. `second` is the halfword after it. A rare
 * instruction, or an undefined one, gives nothing.
 */
export function translate(opcode: number, second: number, offset: number): Instruction | undefined {
  const relative = (distance: number): string => `base + ${offset + distance}`;
  if (opcode >> 11 === 0b11110 && second >> 11 === 0b11111) {
    const distance = ((opcode << 21) >> 9) | ((second & 0x7ff) << 1);
    return { text: `r[${LR}] = ${relative(5)}; ${jump(relative(4 + distance))}`, bytes: 4, isLast: true };
  }
  const last = leaving(opcode, relative);
  const text = last ?? passing(opcode, relative);
  return text === undefined ? undefined : { text, bytes: 2, isLast: last !== undefined };
}

type Relative = (distance: number) => string;

function leaving(opcode: number, relative: Relative): string | undefined {
  if (opcode >> 11 === 0b11100) return jump(relative(4 + ((opcode << 21) >> 20)));
  if (opcode >> 8 === 0xbd) return `${pop(opcode)} ${jump(`r[${PC}] & ~1`)}`;
  const source = (opcode >> 3) & 15;
  if ((opcode & 0xff07) !== 0x4700 || source >= LR + (opcode & 0x80 ? 0 : 1)) return undefined;
  return `${opcode & 0x80 ? `r[${LR}] = ${relative(3)};` : ''} ${jump(`r[${source}] & ~1`)}`;
}

function passing(opcode: number, relative: Relative): string | undefined {
  const [low, high] = [opcode & 7, (opcode >> 8) & 7];
  const [middle, third] = [`r[${(opcode >> 3) & 7}]`, (opcode >> 6) & 7];
  const [immediate5, immediate8] = [(opcode >> 6) & 31, opcode & 255];
  const transfer = (bits: number): Transfer => (opcode & 0x800 ? load : store)(bits);
  const literal = `((${relative(4)}) & ~3) + ${4 * immediate8}`;
  switch (opcode >> 12) {
    case 0:
    case 1: {
      const kind = opcode >> 11;
      if (kind < SHIFTS.length) return shift(kind, low, middle, `${immediate5 || (kind ? 32 : 0)}`);
      return (opcode & 0x200 ? subtract : add)(low, middle, opcode & 0x400 ? `${third}` : `r[${third}]`);
    }
    case 2:
      return opcode & 0x800 ? subtract(undefined, `r[${high}]`, `${immediate8}`) : result(high, `${immediate8}`);
    case 3:
      return (opcode & 0x800 ? subtract : add)(high, `r[${high}]`, `${immediate8}`);
    case 4:
      if (opcode & 0x800) return load(32)(high, literal);
      return opcode & 0x400 ? onHighRegisters(opcode) : arithmetic((opcode >> 6) & 15, low, middle);
    case 5:
      return TRANSFERS[(opcode >> 9) & 7](low, `(${middle} + r[${third}]) | 0`);
    case 6:
      return transfer(32)(low, `${middle} + ${4 * immediate5}`);
    case 7:
      return transfer(8)(low, `${middle} + ${immediate5}`);
    case 8:
      return transfer(16)(low, `${middle} + ${2 * immediate5}`);
    case 9:
      return transfer(32)(high, `r[${SP}] + ${4 * immediate8}`);
    case 10:
      return `r[${high}] = ${opcode & 0x800 ? `r[${SP}] + ${4 * immediate8}` : literal};`;
    case 11:
      return opcode >> 8 === 0xb2 ? `r[${low}] = ${middle} ${EXTENSIONS[third & 3]};` : onStack(opcode);
    case 12:
      return transferMany(transfer(32), high, listOf(opcode));
    case 13:
      return branchIf((opcode >> 8) & 15, relative(4 + ((opcode << 24) >> 23)));
    default:
      return undefined;
  }
}

function arithmetic(operation: number, target: number, right: string): string | undefined {
  const left = `r[${target}]`;
  return [
    result(target, `${left} & ${right}`),
    result(target, `${left} ^ ${right}`),
    ...SHIFTS.map((_, kind) => shift(kind, target, left, `${right} & 255`)),
    add(target, left, right, '(c ? 1 : 0)'),
    subtract(target, left, right, '(c ? 1 : 0)'),
    // A rotation is rare.
    undefined,
    result(undefined, `${left} & ${right}`),
    subtract(target, '0', right),
    subtract(undefined, left, right),
    add(undefined, left, right),
    result(target, `${left} | ${right}`),
    result(target, `Math.imul(${left}, ${right})`),
    result(target, `${left} & ~${right}`),
    result(target, `~${right}`),
  ][operation];
}

function onHighRegisters(opcode: number): string | undefined {
  const [source, target] = [(opcode >> 3) & 15, ((opcode >> 4) & 8) | (opcode & 7)];
  if (source === PC || target === PC || target === SP) return undefined;
  const [left, right] = [`r[${target}]`, `r[${source}]`];
  return [`${left} += ${right};`, subtract(undefined, left, right), `${left} = ${right};`][(opcode >> 8) & 3];
}

function onStack(opcode: number): string | undefined {
  if (opcode >> 8 === 0xb0) return `r[${SP}] += ${(opcode & 0x80 ? -4 : 4) * (opcode & 127)}; ${NOTE_STACK}`;
  if (opcode >> 8 === 0xbc) return pop(opcode);
  if (opcode >> 9 !== 0xb4 >> 1) return undefined;
  const list = listOf(opcode, LR);
  return `x = r[${SP}] -= ${4 * list.length}; ${NOTE_STACK} ${each(store(32), list)}`;
}

function pop(opcode: number): string {
  return transferMany(load(32), SP, listOf(opcode, PC));
}

function transferMany(transfer: Transfer, pointer: number, list: number[]): string {
  const writeBack = list.includes(pointer) ? '' : `r[${pointer}] = x + ${4 * list.length};`;
  return `x = r[${pointer}]; ${each(transfer, list)} ${writeBack}`;
}

/** Moves registers to or from the words that start at `x`. */
function each(transfer: Transfer, list: number[]): string {
  return list.map((register, index) => transfer(register, `x + ${4 * index}`)).join(' ');
}

/** The registers that an opcode lists. Its ninth bit stands for `extra`. */
function listOf(opcode: number, extra?: number): number[] {
  return [0, 1, 2, 3, 4, 5, 6, 7, extra].filter(
    (register, bit): register is number => register !== undefined && (opcode & (1 << bit)) !== 0,
  );
}

function branchIf(condition: number, target: string): string | undefined {
  const test = CONDITIONS[condition >> 1];
  return test && `if (${condition & 1 ? '!' : ''}(${test})) { ${jump(target)} }`;
}
