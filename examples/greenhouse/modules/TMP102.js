/* global exports */
// A driver for the TMP102 thermometer, written as an Espruino module.
const DEFAULT_ADDRESS = 0x48;
const TEMPERATURE_REGISTER = 0;

exports.connect = function (i2c, address) {
  return {
    /** Degrees Celsius. The chip gives sixteenths of a degree, as the top 12 bits of a signed 16-bit number. */
    read: function () {
      const bytes = i2c.readReg(address || DEFAULT_ADDRESS, TEMPERATURE_REGISTER, 2);
      return (((bytes[0] << 24) | (bytes[1] << 16)) >> 20) / 16;
    },
  };
};
