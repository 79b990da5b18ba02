const storage = require('Storage');

function attempt(action: () => unknown): void {
  try {
    console.log(action());
  } catch (error) {
    console.log(String(error));
  }
}

storage.write('text', 'hello');
storage.write('bytes', [1, 2, 3]);
storage.write('object', { a: 1 });
storage.writeJSON('settings', { level: -0.5, name: 'a\nb', list: [1, null], 'two words': true });
console.log(storage.read('text', 1, 3), storage.readArrayBuffer('bytes'), storage.read('object'), storage.read('none'));
console.log(storage.read('settings'), storage.readJSON('settings'), storage.readJSON('text', true));

storage.write('parts', 'ab', 0, 6);
storage.write('parts', 'cd', 2);
console.log(E.toUint8Array(storage.read('parts')!));
attempt(() => storage.write('parts', 'x', 2));
attempt(() => storage.write('parts', 'xyz', 4));
attempt(() => storage.write('absent', 'x', 4));
attempt(() => storage.write('empty', ''));

storage.open('log', 'w').write('one\ntw');
storage.open('log', 'a').write('o\nthree');
const log = storage.open('log', 'r');
console.log(log.getLength(), [log.readLine(), log.read(2), log.readLine(), log.readLine(), log.readLine()]);
attempt(() => log.write('x'));
attempt(() => storage.open('log', 'a').read(1));
console.log(storage.list(/^log/), storage.list(/^log/, { sf: true }), storage.list(/log|text/, { sf: false }));
log.erase();
storage.erase('text');
console.log(storage.list(/log|text/), storage.open('log', 'r').read(1));

storage.write('greeter', 'exports.greet = function (name) { return "hello " + name; };');
const name = 'greeter';
console.log(require(name).greet('module'), require(name) === require(name));
console.log('@done');
