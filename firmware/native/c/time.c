/* Arithmetic on times. The smallest boards have no instructions for doubles, so those are taken apart by hand. */
#include "kernel.h"

/* For doubles below 2^53. It ignores the sign. */
SINGLE void decode(Double number, Exact *exact) {
  uint64_t time = number << 11 | SIGN;
  uint32_t rest = 0;
  for (int shift = 1075 - (int)(number << 1 >> 53); shift > 0 && (time | rest);) {
    int step = shift < 31 ? shift : 31;
    uint32_t high = time >> 32, low = time;
    rest = rest >> step | low << (32 - step);
    time = (uint64_t)(high >> step) << 32 | (low >> step | high << (32 - step));
    shift -= step;
  }
  exact->time = time;
  exact->rest = rest;
}

/* A negative time is zero. */
SHARED Time to_time(Double number) {
  Exact exact;
  decode(number, &exact);
  return number & SIGN ? 0 : exact.time;
}

SHARED Double to_double(Time time) {
  if (!time) return 0;
  uint32_t exponent = 1074; /* one less than the format's, as the leading bit is added to it */
  for (; !(time & SIGN); exponent--) time += time;
  return (time >> 11) + ((uint64_t)exponent << 52);
}

SINGLE void add_exact(Exact *sum, const Exact *other) {
  uint32_t addend = other->rest, rest = sum->rest + addend;
  sum->time += other->time + (rest < addend);
  sum->rest = rest;
}

/* The processor multiplies only to 32 bits. */
SINGLE uint64_t multiply(uint64_t number, uint16_t factor) {
  uint32_t low = (uint16_t)number * (uint32_t)factor, middle = ((uint32_t)number >> 16) * factor + (low >> 16);
  return (uint64_t)((uint32_t)(number >> 32) * factor + (middle >> 16)) << 32 | (middle << 16 | (uint16_t)low);
}

/* A difference of times in whole microseconds, held to about 18 minutes either way. Such numbers take less code. */
SINGLE int32_t micros_in(Time difference) {
  int32_t high = (int64_t)difference >> (FRACTION_BITS + 30);
  return high > 0 ? 1 << 30 : high < -1 ? -(1 << 30) : (int32_t)(difference >> FRACTION_BITS);
}
