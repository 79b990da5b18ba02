#include "instruction-timing.h"

#include <stdbool.h>

#include "memory.h"

enum { PIPELINE_REFILL = 1 };

static bool is_wide(uint16_t first) { return first >= 0xE800; }

static unsigned narrow_cycles(uint16_t code) {
  bool is_push_or_pop = (code & 0xF600) == 0xB400;
  bool moves_several = (code & 0xF000) == 0xC000;
  bool is_load = (code & 0xF800) == 0x4800 || (code >= 0x5000 && code < 0xA000 && code & 0x0800);
  bool always_branches = (code & 0xF800) == 0xE000 || (code & 0xFF00) == 0x4700;
  if (is_push_or_pop) return 1 + __builtin_popcount(code & 0x1FF);
  if (moves_several) return 1 + __builtin_popcount(code & 0xFF);
  return is_load || always_branches ? 2 : 1;
}

static unsigned wide_cycles(uint16_t first, uint16_t second) {
  bool moves_several = (first & 0xFE40) == 0xE800;
  bool moves_two = (first & 0xFE40) == 0xE840;
  bool is_division = (first & 0xFFD0) == 0xFB90;
  bool is_load = (first & 0xFE10) == 0xF810;
  bool always_branches = (first & 0xF800) == 0xF000 && second & 0x8000 && second & 0x5000;
  if (moves_several) return 1 + __builtin_popcount(second);
  if (moves_two) return 3;
  if (is_division) return 6;
  return is_load || always_branches ? 2 : 1;
}

static unsigned count_cycles(uint32_t address, uint32_t size) {
  unsigned cycles = PIPELINE_REFILL;
  for (uint32_t end = address + size; address < end;) {
    uint16_t first = halfword_at(address);
    cycles += is_wide(first) ? wide_cycles(first, halfword_at(address + 2)) : narrow_cycles(first);
    address += is_wide(first) ? 4 : 2;
  }
  return cycles;
}

unsigned block_cycles(uint32_t address, uint32_t size) {
  // Code in RAM can change. The firmware's cannot, so it is counted once.
  if (address >= RAM_START) return count_cycles(address, size);
  static struct { uint16_t size, cycles; } known[FLASH_SIZE / 2];
  uint32_t index = address % FLASH_SIZE / 2;
  if (known[index].size != size) {
    known[index].size = size;
    known[index].cycles = count_cycles(address, size);
  }
  return known[index].cycles;
}
