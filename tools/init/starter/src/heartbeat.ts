import { after, every, ms, seconds, type Timer } from 'tickwork';

/** A pin on the board, or a stand-in in a test. */
export interface Light {
  write(isOn: boolean): void;
}

/** Flashes a light for 100 ms, once a second. */
export function startHeartbeat(light: Light): Timer {
  return every(seconds(1), () => {
    light.write(true);
    after(ms(100), () => light.write(false));
  });
}
