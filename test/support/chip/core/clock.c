#include "clock.h"

Cycles now;
uint64_t cycles_per_second;
