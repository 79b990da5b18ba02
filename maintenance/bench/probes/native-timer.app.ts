import { boot } from 'tickwork';
import { nativeTimerSource } from 'tickwork/hal';
import { serve } from './harness.app.ts';
import { tickwork } from './subject.app.ts';

boot(nativeTimerSource());
serve(tickwork);
