// Gives require('TMP102') its types. Without this file the driver would still work, as `any`.
declare namespace Espruino {
  interface Modules {
    TMP102: { connect(i2c: I2C, address?: number): { read(): number } };
  }
}
