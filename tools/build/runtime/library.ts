// Stand-ins for the built-ins that Espruino lacks. This runs on the board, and the build does not check or mend
// its use of built-ins: keep to those that Espruino has.

declare const Modules: { getCached(): string[]; removeCached(name: string): void };

type Compare = (a: unknown, b: unknown) => number;
type Method = (...values: never[]) => unknown;

export function isFiniteNumber(value: unknown): boolean {
  return typeof value === 'number' && isFinite(value);
}

export function isNotANumber(value: unknown): boolean {
  return typeof value === 'number' && isNaN(value);
}

export function isInteger(value: unknown): boolean {
  return typeof value === 'number' && value % 1 === 0;
}

export function isSafeInteger(value: unknown): boolean {
  return isInteger(value) && Math.abs(value as number) <= 9007199254740991;
}

export function trunc(value: number): number {
  return value < 0 ? Math.ceil(value) : Math.floor(value);
}

export function imul(a: number, b: number): number {
  // In halves, because the whole product does not fit a double.
  return ((a & 0xffff) * (b | 0) + (((a >>> 16) * (b & 0xffff)) << 16)) | 0;
}

export function clz32(value: number): number {
  let zeros = 32;
  for (let rest = value >>> 0; rest; rest >>>= 1) zeros--;
  return zeros;
}

export function hypot(...sides: number[]): number {
  return Math.sqrt(sides.reduce((sum, side) => sum + side * side, 0));
}

/** Espruino cannot protect an object. A program that never writes to a frozen one sees no difference. */
export function freeze<T>(value: T): T {
  return value;
}

export function hasOwn(object: object, key: string): boolean {
  return Object.prototype.hasOwnProperty.call(object, key);
}

export function arrayFrom(items: ArrayLike<unknown>, map?: (item: unknown, index: number) => unknown): unknown[] {
  const array = [];
  for (let index = 0; index < items.length; index++) array.push(map ? map(items[index], index) : items[index]);
  return array;
}

export function dateUtc(year: number, month = 0, day = 1, hour = 0, minute = 0, second = 0, millisecond = 0): number {
  // Years are counted from March, so that a leap day is the last day of its year.
  const months = (year >= 0 && year < 100 ? year + 1900 : year) * 12 + month - 2;
  const years = Math.floor(months / 12);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const daysBeforeMonth = Math.floor(((months - years * 12) * 153 + 2) / 5);
  const daysBefore1970 = 719469;
  const days = years * 365 + leapDays + daysBeforeMonth + day - daysBefore1970;
  return (((days * 24 + hour) * 60 + minute) * 60 + second) * 1000 + millisecond;
}

type Settle = (outcome: unknown) => void;

/** Espruino's constructor returns freed memory when its executor keeps neither argument, as in `new Promise(() => {})`. */
export function newPromise(executor: (resolve: Settle, reject: Settle) => unknown): Promise<unknown> {
  let resolve!: Settle;
  let reject!: Settle;
  const promise = new Promise((fulfil, refuse) => {
    resolve = fulfil;
    reject = refuse;
  });
  try {
    // Given a plain call of an empty executor, the minifier would drop it, and the two variables with it.
    executor.call(undefined, resolve, reject);
  } catch (error) {
    reject(error);
  }
  return promise;
}

export function race(promises: unknown[]): Promise<unknown> {
  return newPromise((resolve, reject) => promises.forEach((promise) => Promise.resolve(promise).then(resolve, reject)));
}

export function allSettled(promises: unknown[]): Promise<unknown[]> {
  return Promise.all(
    promises.map((promise) =>
      Promise.resolve(promise).then(
        (value) => ({ status: 'fulfilled', value }),
        (reason: unknown) => ({ status: 'rejected', reason }),
      ),
    ),
  );
}

/** The `finally` method of an object, bound to it. */
export function promiseFinally(promise: Promise<unknown> | undefined): Method | undefined {
  if (!promise || promise.finally) return promise?.finally.bind(promise);
  return (action: () => unknown) =>
    promise.then(
      (value) => Promise.resolve(action()).then(() => value),
      (reason: unknown) => Promise.resolve(action()).then(() => Promise.reject(reason)),
    );
}

/** `undefined` goes last, and is never shown to the program's own comparison. */
function compareItems(a: unknown, b: unknown, compare: Compare): number {
  return a === undefined || b === undefined ? Number(a === undefined) - Number(b === undefined) : compare(a, b);
}

/** The `sort` method of an object, bound to it. Espruino's own shuffles equal items. */
export function stableSort(array: unknown[] | undefined): Method | undefined {
  if (!Array.isArray(array)) return (array as unknown[] | undefined)?.sort.bind(array);
  return (compare?: Compare) => {
    if (!compare) return array.sort();
    // Espruino cuts a comparison's result to an integer, so only its sign is passed on.
    array
      .map((item, index) => ({ item, index }))
      .sort((a, b) => Math.sign(compareItems(a.item, b.item, compare) || a.index - b.index))
      .forEach((entry, index) => (array[index] = entry.item));
    return array;
  };
}

/** The `lastIndexOf` method of an object, bound to it. Espruino has one only for strings. */
export function lastIndexOf(items: unknown[] | undefined): Method | undefined {
  if (items === undefined || items === null || (items as Partial<unknown[]>).lastIndexOf)
    return items?.lastIndexOf.bind(items);
  return (item: unknown, from: number = items.length) => {
    let index = from < 0 ? items.length + from : Math.min(from, items.length - 1);
    while (index >= 0 && items[index] !== item) index--;
    return Math.max(index, -1);
  };
}

/** An object whose `length` can be written. Espruino refuses that on an array. */
export function resizable(array: unknown[]): { length: number } {
  if (!Array.isArray(array)) return array;
  return {
    get length(): number {
      return array.length;
    },
    set length(length: number) {
      if (length > array.length) array[length - 1] = undefined;
      else array.splice(length, array.length);
    },
  };
}

/** Espruino's error classes do not inherit from Error. */
export function isError(value: unknown): boolean {
  return (
    value instanceof Error ||
    value instanceof TypeError ||
    value instanceof SyntaxError ||
    value instanceof ReferenceError
  );
}

let rangeError: unknown;

/** Made at the first use, because most programs name it only on paths that never run. */
export function rangeErrorClass(): unknown {
  if (!rangeError) {
    const construct = function (message?: string): Error {
      const error = Object.setPrototypeOf(new Error(message), construct.prototype);
      error.name = error.type = 'RangeError';
      return error;
    };
    construct.prototype.toString = new Error().toString;
    Object.setPrototypeOf(construct.prototype, Error.prototype);
    rangeError = construct;
  }
  return rangeError;
}

/** Espruino's errors have a `type` where JavaScript's have a `name`. */
export function nameErrors(): void {
  Error.prototype.name = 'Error';
  TypeError.prototype.name = 'TypeError';
  SyntaxError.prototype.name = 'SyntaxError';
  ReferenceError.prototype.name = 'ReferenceError';
}

/** A bundled module is not in Espruino's cache, and Espruino throws when asked to remove what is not there. */
export function removeCached(name: string): void {
  if (Modules.getCached().indexOf(name) >= 0) Modules.removeCached(name);
}

/** Stands for a `const` where a script assigns to it. */
export function constant(value: unknown): { value: unknown } {
  return {
    get value(): unknown {
      return value;
    },
    set value(_: unknown) {
      throw new TypeError('Assignment to constant variable.');
    },
  };
}

/** Copies an object's inherited members to it, where their keys are whole numbers. */
export function adoptNumbered(self: object): void {
  const copyFrom = (holder: object | undefined): void => {
    if (!holder || holder === Object.prototype) return;
    Object.getOwnPropertyNames(holder).forEach((key) => {
      if (Number(key) % 1 !== 0 || hasOwn(self, key)) return;
      Object.defineProperty(self, key, Object.getOwnPropertyDescriptor(holder, key)!);
    });
    copyFrom(Object.getPrototypeOf(holder));
  };
  copyFrom(Object.getPrototypeOf(self));
}
