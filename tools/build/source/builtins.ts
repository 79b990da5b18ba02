// Which parts of JavaScript's standard library Espruino 2v29 has, and which the build supplies.

function words(text: string): Set<string> {
  return new Set(text.trim().split(/\s+/));
}

export const missingGlobals = words(`
  Map Set WeakMap WeakSet WeakRef FinalizationRegistry Symbol BigInt BigInt64Array BigUint64Array Proxy Reflect Intl
  Atomics SharedArrayBuffer Iterator AggregateError EvalError URIError encodeURI decodeURI escape unescape
  Buffer __dirname __filename window document navigator fetch performance structuredClone queueMicrotask
  setImmediate clearImmediate TextEncoder TextDecoder URL URLSearchParams AbortController EventTarget`);

/** Everything that Espruino has on these objects. Any other member is supplied or refused. */
export const staticMembers = new Map([
  ['Array', words('prototype isArray')],
  ['ArrayBuffer', words('prototype')],
  ['Date', words('prototype now parse')],
  ['Error', words('prototype call apply')],
  ['JSON', words('parse stringify')],
  [
    'Math',
    words(`E PI LN2 LN10 LOG2E LOG10E SQRT2 SQRT1_2 abs acos asin atan atan2 ceil clip cos exp floor log max
    min pow randInt random round sign sin sqrt tan wrap`),
  ],
  ['Number', words('prototype NaN MAX_VALUE MIN_VALUE NEGATIVE_INFINITY POSITIVE_INFINITY')],
  [
    'Object',
    words(`prototype assign create defineProperties defineProperty entries fromEntries getOwnPropertyDescriptor
    getOwnPropertyDescriptors getOwnPropertyNames getPrototypeOf keys setPrototypeOf values`),
  ],
  ['Promise', words('prototype all reject resolve')],
  ['String', words('prototype fromCharCode')],
  ['console', words('log debug info warn error trace')],
  ['process', words('env memory version on removeListener removeAllListeners')],
  ...[...words('Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64')].map(
    (kind) => [`${kind}Array`, words('prototype')] as const,
  ),
]);

/** Missing members, and the expression that stands in for each. */
export const suppliedValues = new Map([
  ['Number.MAX_SAFE_INTEGER', String(Number.MAX_SAFE_INTEGER)],
  ['Number.MIN_SAFE_INTEGER', String(Number.MIN_SAFE_INTEGER)],
  ['Number.EPSILON', String(Number.EPSILON)],
  ['Number.parseInt', 'parseInt'],
  ['Number.parseFloat', 'parseFloat'],
]);

/** Missing or unsuitable functions, and the export of runtime/library.ts that stands in for each. */
export const suppliedFunctions = new Map([
  ['Array.from', 'arrayFrom'],
  ['Date.UTC', 'dateUtc'],
  ['Math.clz32', 'clz32'],
  ['Math.hypot', 'hypot'],
  ['Math.imul', 'imul'],
  ['Math.trunc', 'trunc'],
  ['Modules.removeCached', 'removeCached'],
  ['Number.isFinite', 'isFiniteNumber'],
  ['Number.isInteger', 'isInteger'],
  ['Number.isNaN', 'isNotANumber'],
  ['Number.isSafeInteger', 'isSafeInteger'],
  ['Object.freeze', 'freeze'],
  ['Object.hasOwn', 'hasOwn'],
  ['Promise.allSettled', 'allSettled'],
  ['Promise.race', 'race'],
]);

/** Missing or faulty methods, and the export of runtime/library.ts that takes the object as its first argument. */
export const suppliedMethods = new Map([
  ['finally', 'promiseFinally'],
  ['lastIndexOf', 'lastIndexOf'],
  ['sort', 'stableSort'],
]);

/** Methods of arrays, strings, numbers, dates and plain objects that Espruino lacks. No release up to 2v29 has `getUTC*`. */
export const missingMethods = words(`
  at copyWithin entries findLast findLastIndex flat flatMap keys reduceRight toReversed toSorted toSpliced values with
  codePointAt localeCompare matchAll normalize search toLocaleLowerCase toLocaleUpperCase trimEnd trimLeft trimRight
  trimStart toExponential toPrecision toLocaleString toDateString toTimeString toLocaleDateString toLocaleTimeString
  getUTCDate getUTCDay getUTCFullYear getUTCHours getUTCMilliseconds getUTCMinutes getUTCMonth getUTCSeconds
  setUTCDate setUTCFullYear setUTCHours setUTCMilliseconds setUTCMinutes setUTCMonth setUTCSeconds
  getBigInt64 getBigUint64 setBigInt64 setBigUint64 isPrototypeOf propertyIsEnumerable`);

export const errorClasses = words('Error TypeError RangeError SyntaxError ReferenceError');

/** Built-in classes whose instances are not plain objects, so that a subclass cannot share their state. */
export const sealedClasses = words(`Array ArrayBuffer Boolean DataView Date Function Number Promise RegExp String
  Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array`);
