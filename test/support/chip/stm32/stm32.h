// The STM32F401 of the Espruino Pico, as far as Espruino uses it. Register names are those of ST's manual, RM0368.
#pragma once
#include "../core/chip.h"

extern const Chip stm32f401;
extern bool is_usb_plugged_in;

extern const Peripheral stm32_clocks, stm32_flash, stm32_gpio, stm32_exti, stm32_rtc, stm32_timer, stm32_usart,
    stm32_usb, stm32_watchdog;

// The board has no 32 kHz crystal. Its RC oscillator is taken to run at the data sheet's typical rate.
enum { LSI_HERTZ = 32000 };

// Zero while the real-time clock has no running source.
uint64_t rtc_clock_hertz(void);
unsigned apb1_timer_divider(void);
unsigned apb2_divider(void);

void reset_rtc(void);
void start_rtc(void);

void update_stm32_pins(void);
void signal_pin_edge(unsigned port, unsigned index, bool is_rising);
void signal_rtc_wakeup(void);
