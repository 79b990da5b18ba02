const storage = require('Storage');
const starts = Number(storage.read('starts') ?? 0) + 1;
storage.write('starts', String(starts));
console.log(
  'start',
  starts,
  'clock set',
  getTime() > 1e9,
  'zone',
  new Date().getTimezoneOffset(),
  D3.getMode() === 'output',
);
E.on('kill', () => console.log('kill'));

setTime(1.8e9);
E.setTimeZone(2);
D3.set();
if (starts === 1) setTimeout(() => console.log('a timer outlived the restart'), 150);
setTimeout(() => {
  if (starts === 2) return console.log('@done');
  load();
  console.log('load has returned');
}, 100);
