// The program that goes on the board. It joins the logic to real pins.
import { every, seconds, uptime } from 'tickwork';
import { startHeartbeat } from './heartbeat.ts';

startHeartbeat(LED1);
every(seconds(1), () => console.log(`up for ${Math.round(uptime() / seconds(1))} s`));
