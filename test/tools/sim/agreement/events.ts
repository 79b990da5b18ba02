const emitter = process;
const heard = (error: unknown): void => console.log('heard', String(error));
process.on('uncaughtException', heard);
emitter.emit('uncaughtException', 'emitted');
console.log('emit has returned');
E.on('init', () => console.log('init'));

setTimeout(() => {
  throw new Error('from a timer');
}, 100);
setTimeout(() => Promise.reject('from a promise'), 200);
setTimeout(() => {
  process.removeListener('uncaughtException', heard);
  emitter.emit('uncaughtException', 'unheard');
}, 300);

LoopbackB.setup();
LoopbackA.write('early', 33);
setTimeout(() => {
  console.log(LoopbackB.available(), LoopbackB.read(2));
  LoopbackB.on('data', (text) => console.log('data', text));
}, 400);
setTimeout(() => LoopbackB.inject('injected'), 500);

setTimeout(() => {
  const start = getTime();
  let calls = 0;
  const interval = setInterval(() => {
    console.log('interval at', Math.round((getTime() - start) * 10));
    if (++calls === 2) changeInterval(interval, 300);
    if (calls < 4) return;
    clearInterval(interval);
    console.log('@done');
  }, 100);
}, 600);
