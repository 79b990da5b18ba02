// A dead-man timer stays quiet while it is reset, and fires when the resets end.
import { cancel, every, ms } from 'tickwork';
import {
  rtems_build_name,
  rtems_status_text,
  rtems_timer_cancel,
  rtems_timer_create,
  rtems_timer_delete,
  rtems_timer_fire_after,
  rtems_timer_ident,
  rtems_timer_reset,
  type Out,
  type rtems_id,
} from 'tickwork/rtems';

const name = rtems_build_name('D', 'O', 'G', ' ');
const created: Out<rtems_id> = {};
const found: Out<rtems_id> = {};
const show = (what: string, code: number): void => console.log(`${what}: ${rtems_status_text(code)}`);

function bite(id: rtems_id, cause: string): void {
  console.log(`${cause}, own id ${id === created.value}`);
  show('delete', rtems_timer_delete(id));
  show('cancel', rtems_timer_cancel(id));
  show('ident', rtems_timer_ident(name, found));
  console.log('@done');
}

show('create', rtems_timer_create(name, created));
show('ident', rtems_timer_ident(name, found));
show('reset before a start', rtems_timer_reset(found.value!));

let beats = 0;
const heart = every(ms(30), () => {
  show(`beat ${++beats}`, rtems_timer_reset(found.value!));
  if (beats === 5) cancel(heart);
});
show('fire_after', rtems_timer_fire_after(found.value!, 100, bite, 'no heartbeat'));
