// Converts at a tick rate that does not divide a second, and past 32 bits.
import { boot } from 'tickwork';
import { ticklessSource } from 'tickwork/hal';
import { sys_tick_delta, sys_tick_get, sys_tick_get_32 } from 'tickwork/microkernel';
import * as z from 'tickwork/zephyr';

boot(ticklessSource(), { tickHz: 32_768 });

console.log(z.k_ms_to_ticks_floor64(2), z.k_ms_to_ticks_near64(2), z.k_ms_to_ticks_ceil64(3));
console.log(z.k_ms_to_ticks_floor32(2e8 + 2), z.k_ms_to_ticks_near32(2e8 + 2), z.k_ms_to_ticks_ceil32(2e8 + 3));
console.log(z.k_ticks_to_ms_floor64(50), z.k_ticks_to_ms_near64(40), z.k_ticks_to_ms_ceil64(40));
console.log(z.k_ticks_to_ms_floor32(2e11), z.k_ticks_to_ms_near32(2e11 + 10), z.k_ticks_to_ms_ceil32(2e11 + 10));

const reference = { value: -1000 };
const delta = sys_tick_delta(reference);
console.log(`delta ${delta - reference.value}, in order ${reference.value <= sys_tick_get_32()}`);
console.log(`32 bits ${sys_tick_get_32() <= sys_tick_get()} ${z.k_uptime_get_32() <= z.k_uptime_get()}`);
console.log('@done');
