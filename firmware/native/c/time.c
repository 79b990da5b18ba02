/* Arithmetic on times. The smallest boards have no instructions for doubles, so those are taken apart by hand. */
#include "kernel.h"

/* For doubles below 2^53. It ignores the sign. */
SINGLE void decode(Double number, Exact *exact) {
  uint64_t time = number << 11 | SIGN;
  uint32_t rest = 0;
  for (int shift = 1075 - (int)(number << 1 >> 53); shift > 0 && (time | rest); shift--) {
    rest = rest >> 1 | (uint32_t)time << 31;
    time >>= 1;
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

SINGLE uint64_t multiply(uint64_t number, uint32_t factor) {
  uint64_t product = 0;
  for (; factor; factor >>= 1, number += number) {
    if (factor & 1) product += number;
  }
  return product;
}
