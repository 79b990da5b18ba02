#include "processor.h"

#include <string.h>
#include <unicorn/unicorn.h>

#include "bus.h"
#include "host.h"
#include "instruction-timing.h"
#include "interrupts.h"
#include "memory.h"
#include "systick.h"

// Handlers return to this address, where there is only a branch to itself, and the interrupted registers are put back.
#define HANDLER_RETURN 0x1FFE0000u
#define NO_ADDRESS 0xFFFFFFF0u

enum {
  THUMB = 1,
  WFE = 0xBF20,
  WFI = 0xBF30,
  BRANCH_TO_SELF = 0xE7FE,
  IF_THEN_STATE = 0x0600FC00,
  SUPERVISOR_CALL_TRAP = 2,
  // What a real processor would push, the floating-point registers included.
  EXCEPTION_FRAME_BYTES = 104,
  ENTRY_CYCLES = 12,
  RETURN_CYCLES = 10,
};

SleepState sleep_state;
Cycles time_asleep, time_deeply_asleep;

static uc_engine *engine;
static uint32_t program_counter;
static Cycles run_end;
// Whether Unicorn was told to stop, as opposed to having stopped by itself.
static bool is_stopping;
static bool has_event;
static struct {
  uc_context *registers;
  uint32_t program_counter;
} interrupted[DEEPEST_NESTING];

static void check(uc_err error) {
  if (error) fail("Unicorn: %s", uc_strerror(error));
}

static uint32_t get(int name) {
  uint32_t value = 0;
  check(uc_reg_read(engine, name, &value));
  return value;
}

static void set(int name, uint32_t value) { check(uc_reg_write(engine, name, &value)); }

static _Noreturn void crash(const char *cause) {
  fail("%s at pc 0x%08x, lr 0x%08x", cause, get(UC_ARM_REG_PC), get(UC_ARM_REG_LR));
}

static int interrupt_to_take(void) {
  int line = may_interrupt ? next_interrupt() : NO_INTERRUPT;
  if (line == NO_INTERRUPT) return line;
  uint32_t base_priority = get(UC_ARM_REG_BASEPRI);
  bool is_masked = get(UC_ARM_REG_PRIMASK) || (base_priority && interrupt_priority(line) >= base_priority);
  return is_masked || get(UC_ARM_REG_CPSR) & IF_THEN_STATE ? NO_INTERRUPT : line;
}

static void enter_handler(int line) {
  check(uc_context_save(engine, interrupted[interrupt_nesting()].registers));
  interrupted[interrupt_nesting()].program_counter = program_counter;
  begin_interrupt(line);
  set(UC_ARM_REG_SP, (get(UC_ARM_REG_SP) - EXCEPTION_FRAME_BYTES) & ~7u);
  set(UC_ARM_REG_LR, HANDLER_RETURN | THUMB);
  set(UC_ARM_REG_IPSR, exception_number(line));
  program_counter = handler_address(line);
  now += ENTRY_CYCLES;
}

static void leave_handler(void) {
  uint32_t mask = get(UC_ARM_REG_PRIMASK), base_priority = get(UC_ARM_REG_BASEPRI);
  now += RETURN_CYCLES;
  end_interrupt();
  check(uc_context_restore(engine, interrupted[interrupt_nesting()].registers));
  program_counter = interrupted[interrupt_nesting()].program_counter;
  set(UC_ARM_REG_PRIMASK, mask);
  set(UC_ARM_REG_BASEPRI, base_priority);
  has_event = true;
}

static bool is_run_over(void) { return now >= run_end || has_printed_line; }

static void before_block(uc_engine *, uint64_t address, uint32_t size, void *) {
  if (is_stopping) return;
  if (now >= next_update) update_peripherals();
  is_stopping = address == HANDLER_RETURN || is_run_over() || is_reset_requested || sleep_state != AWAKE ||
                interrupt_to_take() != NO_INTERRUPT;
  if (is_stopping) {
    program_counter = address;
    uc_emu_stop(engine);
  } else {
    now += block_cycles(address, size);
  }
}

static void on_trap(uc_engine *, uint32_t trap, void *) {
  if (trap != SUPERVISOR_CALL_TRAP || !chip->supervisor_call) crash("a processor fault");
  chip->supervisor_call(halfword_at(get(UC_ARM_REG_PC) - 2) & 0xFF);
  request_update();
}

static void fall_asleep(SleepState depth) {
  sleep_state = depth;
  if (depth == DEEPLY_ASLEEP) stop_systick_clock();
}

void wait_for_event(SleepState depth) {
  if (!has_event) fall_asleep(depth);
  has_event = false;
}

// Skips to the next thing that happens, or wakes.
static void doze(void) {
  update_peripherals();
  if (next_interrupt() != NO_INTERRUPT) {
    sleep_state = AWAKE;
    start_systick_clock();
    request_update();
    return;
  }
  Cycles next = earlier(next_update, run_end);
  if (next <= now || is_reset_requested || has_printed_line) return;
  time_asleep += next - now;
  if (sleep_state == DEEPLY_ASLEEP) time_deeply_asleep += next - now;
  now = next;
}

// Unicorn stops by itself after an instruction that waits, and at one that it cannot run.
static void after_own_stop(uc_err error) {
  program_counter = get(UC_ARM_REG_PC);
  uint16_t last = error && error != UC_ERR_INSN_INVALID ? 0 : halfword_at(program_counter - 2);
  if (last == WFI) fall_asleep(is_deep_sleep_selected() ? DEEPLY_ASLEEP : ASLEEP);
  if (last != WFI && last != WFE) crash(uc_strerror(error));
}

static void execute(void) {
  int line = interrupt_to_take();
  if (line != NO_INTERRUPT) enter_handler(line);
  is_stopping = false;
  uc_err error = uc_emu_start(engine, program_counter | THUMB, NO_ADDRESS, 0, 0);
  if (!is_stopping) after_own_stop(error);
  if (program_counter == HANDLER_RETURN) leave_handler();
}

static void reset(bool is_power_up) {
  sleep_state = AWAKE;
  reset_peripherals(is_power_up);
  set(UC_ARM_REG_PRIMASK, 0);
  set(UC_ARM_REG_BASEPRI, 0);
  set(UC_ARM_REG_IPSR, 0);
  set(UC_ARM_REG_SP, word_at(chip->firmware_start));
  program_counter = word_at(chip->firmware_start + 4);
}

void power_up(void) {
  memset(ram, UNTOUCHED, sizeof ram);
  reset(true);
}

void clear_free_stack(uint32_t end) {
  uint32_t size = get(UC_ARM_REG_SP) - end;
  memset(memory_at(end, size), UNTOUCHED, size);
}

void run_until(Cycles end) {
  run_end = end;
  has_printed_line = false;
  while (!is_run_over()) {
    if (is_reset_requested) reset(false);
    if (sleep_state == AWAKE) {
      execute();
    } else {
      doze();
    }
  }
}

uint32_t call_argument(unsigned index) { return get(UC_ARM_REG_R0 + index); }

void set_call_result(uint32_t value) { set(UC_ARM_REG_R0, value); }

void map_memory(uint32_t address, uint32_t size, void *contents) {
  check(uc_mem_map_ptr(engine, address, size, UC_PROT_ALL, contents));
}

void map_blank_memory(uint32_t address, uint32_t size) { check(uc_mem_map(engine, address, size, UC_PROT_ALL)); }

static uint64_t on_bus_read(uc_engine *, uint64_t offset, unsigned size, void *start) {
  return bus_read((uintptr_t)start + offset, size);
}

static void on_bus_write(uc_engine *, uint64_t offset, unsigned size, uint64_t value, void *start) {
  bus_write((uintptr_t)start + offset, size, value);
}

static void map_bus(uintptr_t start, uint32_t size) {
  check(uc_mmio_map(engine, start, size, on_bus_read, (void *)start, on_bus_write, (void *)start));
}

static void add_hook(int kind, void *callback) {
  uc_hook hook;
  // A range that ends before it begins means every address.
  check(uc_hook_add(engine, &hook, kind, callback, NULL, 1, 0));
}

void create_processor(void) {
  check(uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &engine));
  check(uc_ctl_set_cpu_model(engine, UC_CPU_ARM_CORTEX_M4));
  // Read-only, so that a write through a null pointer is a crash.
  check(uc_mem_map_ptr(engine, 0, FLASH_SIZE, UC_PROT_READ | UC_PROT_EXEC, flash));
  map_memory(RAM_START, chip->ram_size, ram);
  static _Alignas(4096) uint16_t return_page[2048] = {BRANCH_TO_SELF};
  map_memory(HANDLER_RETURN, sizeof return_page, return_page);
  map_bus(PERIPHERALS_START, PERIPHERALS_SIZE);
  map_bus(FAST_PERIPHERALS_START, FAST_PERIPHERALS_SIZE);
  map_bus(SYSTEM_CONTROL_START, SYSTEM_CONTROL_SIZE);
  map_bus(BIT_BAND_START, BIT_BAND_SIZE);
  chip->map_memory();
  add_hook(UC_HOOK_BLOCK, before_block);
  add_hook(UC_HOOK_INTR, on_trap);
  for (int level = 0; level < DEEPEST_NESTING; level++) check(uc_context_alloc(engine, &interrupted[level].registers));
}
