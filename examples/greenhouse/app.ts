// Waters a greenhouse at 06:30 each day, for longer when it is warm, and keeps a log in Storage.
// Try it: tickwork sim app.ts --devices devices.ts --for 3d --pins
import { after, hours, minutes } from 'tickwork';
import { schedule } from 'tickwork/schedule';

const PUMP = D15;
PUMP.reset();

I2C1.setup({ sda: D4, scl: D5 });
const thermometer = require('TMP102').connect(I2C1);

function water(): void {
  const celsius = thermometer.read();
  const length = celsius > 20 ? 10 : 5;
  after(minutes(length), () => PUMP.reset());
  PUMP.set();

  const entry = `${new Date().toISOString()} ${celsius} C ${length} min`;
  console.log(entry);
  require('Storage').open('water.log', 'a').write(`${entry}\n`);
}

// A power cut loses the clock. Once it is set again, a watering that was missed is made up for until 10:30,
// and one that had begun is not repeated.
schedule('30 6 * * *', water, { name: 'pump', persist: true, catchUp: hours(4) });
