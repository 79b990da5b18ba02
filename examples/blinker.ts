// Toggles the LED three times a second.
import { every, hz } from 'tickwork';

every(hz(3), () => LED1.toggle(), { name: 'blink' });
