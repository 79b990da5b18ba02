console.log(0.1 + 0.2, 1 / 3, -2 / 3, 1.5e-7, 2.99999999, NaN, null, undefined, true);
console.log([], {}, [1, 2.5, null], ['a', 1, 2], [[1], { a: [] }], [D2, D3]);
console.log({ a: 1, b: 2, c: 3, d: 4, e: 5, f: 6 }, { text: 'tab\t"\x01\x012\x7f', then: 1 });
console.log(new Uint8Array(3), new Int16Array([-1, 2]), new Uint8Array([1]).buffer, new Error('no'), [new Date(0)]);
console.log(E.toJS({ a: 1, 'b c': [undefined, NaN], bytes: new Uint8Array([1, 2]), when: new Date(0) }));
console.log(JSON.stringify({ pin: D2 }), '' + D2, Pin(2) === D2);
console.log('@done');
