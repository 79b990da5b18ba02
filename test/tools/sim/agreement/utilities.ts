console.log(E.CRC32('hello'), E.sum([1, 2, 3.5]), E.variance([1, 2, 3], 2), E.clip(5, 0, 3), E.reverseByte(0x13));
console.log(
  E.toUint8Array('ab', 1, [258, { data: 3, count: 2 }]),
  E.toString(72, [105], '!'),
  E.toFlatString('x', 121),
);
console.log(new Uint8Array(E.toArrayBuffer('ab')), btoa([1, 2, 255]), atob('SGk='));
console.log(E.getSizeOf(1), E.getSizeOf([1, 2, 3]), E.getSizeOf({ a: 1, b: 2 }), E.getErrorFlags(), E.getConsole());

const bytes = new Uint8Array(64);
const address = E.getAddressOf(bytes, true);
poke32(address, 0x01020304);
poke8(address + 4, [5, 6]);
bytes[7] = 0xff;
console.log(bytes[0], peek8(address + 1), peek16(address + 4), peek32(address + 4));

const made = [E.toUint8Array(1) instanceof Uint8Array, require('Storage').list() instanceof Array];
try {
  changeInterval(99, 1);
} catch (error) {
  console.log(made, error instanceof Error, String(error));
}
console.log('@done');
