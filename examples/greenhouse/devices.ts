// A fake TMP102 thermometer, for `tickwork sim --devices` and for tests. Change `celsius` to change the weather.
export const thermometer = {
  bus: 'i2c' as const,
  address: 0x48,
  celsius: 18.5,
  read(): number[] {
    const word = Math.round(this.celsius * 16) << 4;
    return [(word >> 8) & 0xff, word & 0xff];
  },
};

export default [thermometer];
