// The real-time clock: the calendar that `getTime()` reads, and the timer that ends a deep sleep.
#include <time.h>

#include "../core/bus.h"
#include "stm32.h"

enum {
  RTC_TR = 0x40002800,
  RTC_DR = 0x40002804,
  RTC_CR = 0x40002808,
  RTC_ISR = 0x4000280C,
  RTC_PRER = 0x40002810,
  RTC_WUTR = 0x40002814,
  RTC_SSR = 0x40002828,
  RTC_SIZE = 0xA0,
};

enum {
  CR_WUTE = BIT(10),
  CR_WUTIE = BIT(14),
  ISR_ALARMS_WRITABLE = BIT(0) | BIT(1),
  ISR_WUTWF = BIT(2),
  ISR_RSF = BIT(5),
  ISR_INITF = BIT(6),
  ISR_INIT = BIT(7),
  ISR_WUTF = BIT(10),
  ISR_EVENTS = 0x7F00,
};

enum { START_OF_2000 = 946684800, SYNCHRONISING_TICKS = 2, STARTING_TICKS = 4 };

typedef struct {
  uint32_t time, date, subseconds;
} Reading;

// The calendar showed `start_seconds`, since 1970, at this tick of its source.
static uint64_t start_tick;
static time_t start_seconds;
static Cycles synchronised_at, initialisable_at, wakes_at;
// Reading the subseconds or the time holds the rest still until the date is read.
static Reading held;
static bool is_held;

static uint64_t source_ticks(void) { return ticks_at(now, rtc_clock_hertz()); }
static uint64_t ticks_since_start(void) { return source_ticks() > start_tick ? source_ticks() - start_tick : 0; }
static uint32_t ticks_per_subsecond(void) { return field(REGISTER(RTC_PRER), 16, 7) + 1; }
static uint32_t subseconds_per_second(void) { return field(REGISTER(RTC_PRER), 0, 15) + 1; }
static bool is_counting(void) { return rtc_clock_hertz() && !(REGISTER(RTC_ISR) & ISR_INIT); }

static Cycles after_ticks(uint64_t ticks) {
  return rtc_clock_hertz() ? time_of_tick(source_ticks() + ticks, rtc_clock_hertz()) : now;
}

static uint32_t to_bcd(int value) { return value / 10 << 4 | value % 10; }
static int from_bcd(uint32_t digits) { return (digits >> 4) * 10 + (digits & 15); }

static Reading count(void) {
  uint64_t subseconds = ticks_since_start() / ticks_per_subsecond();
  time_t seconds = start_seconds + subseconds / subseconds_per_second();
  struct tm calendar;
  gmtime_r(&seconds, &calendar);
  int weekday = calendar.tm_wday ? calendar.tm_wday : 7;
  return (Reading){
      .time = to_bcd(calendar.tm_hour) << 16 | to_bcd(calendar.tm_min) << 8 | to_bcd(calendar.tm_sec),
      .date = to_bcd(calendar.tm_year % 100) << 16 | weekday << 13 | to_bcd(calendar.tm_mon + 1) << 8 |
              to_bcd(calendar.tm_mday),
      .subseconds = subseconds_per_second() - 1 - subseconds % subseconds_per_second(),
  };
}

static Reading present_reading(void) {
  return is_counting() ? count() : (Reading){REGISTER(RTC_TR), REGISTER(RTC_DR), subseconds_per_second() - 1};
}

void start_rtc(void) {
  uint32_t time = REGISTER(RTC_TR), date = REGISTER(RTC_DR);
  struct tm calendar = {
      .tm_sec = from_bcd(field(time, 0, 7)),
      .tm_min = from_bcd(field(time, 8, 7)),
      .tm_hour = from_bcd(field(time, 16, 6)),
      .tm_mday = from_bcd(field(date, 0, 6)),
      .tm_mon = from_bcd(field(date, 8, 5)) - 1,
      .tm_year = from_bcd(field(date, 16, 8)) + 100,
  };
  start_seconds = timegm(&calendar);
  start_tick = source_ticks() + STARTING_TICKS;
}

static void stop_for_initialisation(void) {
  if (rtc_clock_hertz()) {
    Reading last = count();
    REGISTER(RTC_TR) = last.time;
    REGISTER(RTC_DR) = last.date;
  }
  initialisable_at = after_ticks(SYNCHRONISING_TICKS);
}

void reset_rtc(void) {
  for (uint32_t address = RTC_TR; address < RTC_TR + RTC_SIZE; address += 4) REGISTER(address) = 0;
  REGISTER(RTC_DR) = 0x2101;
  REGISTER(RTC_PRER) = 0x7F00FF;
  REGISTER(RTC_WUTR) = 0xFFFF;
  start_seconds = START_OF_2000;
  wakes_at = NEVER;
  is_held = false;
}

static Cycles next_wakeup(void) {
  unsigned selection = field(REGISTER(RTC_CR), 0, 3);
  uint64_t step = selection < 4 ? 16u >> selection : ticks_per_subsecond() * subseconds_per_second();
  return after_ticks(step * (field(REGISTER(RTC_WUTR), 0, 16) + 1) - ticks_since_start() % step);
}

static uint32_t status(void) {
  uint32_t value = REGISTER(RTC_ISR) | ISR_ALARMS_WRITABLE;
  if (!(REGISTER(RTC_CR) & CR_WUTE)) value |= ISR_WUTWF;
  if (rtc_clock_hertz() && value & ISR_INIT && now >= initialisable_at) value |= ISR_INITF;
  if (is_counting() && now >= synchronised_at) value |= ISR_RSF;
  return value;
}

static uint32_t read(uint32_t address) {
  if (address == RTC_ISR) return status();
  if (address != RTC_SSR && address != RTC_TR && address != RTC_DR) return REGISTER(address);
  if (address == RTC_SSR || !is_held) held = present_reading();
  is_held = address != RTC_DR;
  return address == RTC_SSR ? held.subseconds : address == RTC_TR ? held.time : held.date;
}

static void write_status(Write write) {
  REGISTER(RTC_ISR) = (write.after & ISR_INIT) | (write.before & write.after & ISR_EVENTS);
  if (turns_on(write, ISR_INIT)) stop_for_initialisation();
  if (turns_off(write, ISR_INIT)) start_rtc();
  if (write.after & ISR_RSF) return;
  uint64_t until_started = start_tick > source_ticks() ? start_tick - source_ticks() : 0;
  synchronised_at = after_ticks(until_started + SYNCHRONISING_TICKS);
}

static void write(Write write) {
  if (write.address == RTC_ISR) write_status(write);
  if (write.address == RTC_CR && turns_on(write, CR_WUTE)) wakes_at = next_wakeup();
  if (write.address == RTC_CR && turns_off(write, CR_WUTE)) wakes_at = NEVER;
}

static Cycles update(void) {
  if (now < wakes_at) return wakes_at;
  REGISTER(RTC_ISR) |= ISR_WUTF;
  if (REGISTER(RTC_CR) & CR_WUTIE) signal_rtc_wakeup();
  return wakes_at = next_wakeup();
}

static void reset(bool is_power_up) {
  if (is_power_up) reset_rtc();
}

const Peripheral stm32_rtc = {
    .start = RTC_TR,
    .size = RTC_SIZE,
    .reset = reset,
    .survives_reset = true,
    .read = read,
    .write = write,
    .update = update,
};
