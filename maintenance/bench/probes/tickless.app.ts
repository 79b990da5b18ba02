import { serve } from './harness.app.ts';
import { tickwork } from './subject.app.ts';

serve(tickwork);
