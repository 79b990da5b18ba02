function show(date: Date): void {
  const fields = [date.getFullYear(), date.getMonth(), date.getDate(), date.getDay(), date.getHours()];
  console.log(date.toISOString(), date.toLocalISOString(), fields.join(), date.getTimezoneOffset(), date.getIsDST());
}

/** The instants round a change of the clocks, and the local times that it skips or repeats. */
function showChange(instant: string): void {
  const change = Date.parse(instant);
  show(new Date(change - 1));
  show(new Date(change));
  const day = new Date(change);
  for (const hour of [1, 2, 3]) show(new Date(day.getFullYear(), day.getMonth(), day.getDate(), hour, 30));
}

E.setDST(60, 60, 4, 0, 2, 0, 120, 4, 0, 9, 0, 180);
showChange('2027-03-28T01:00:00Z');
showChange('2027-10-31T01:00:00Z');
E.setDST(30, 630, 0, 0, 9, 0, 120, 0, 0, 3, 0, 120);
showChange('2027-04-03T15:00:00Z');
showChange('2027-10-02T15:30:00Z');
E.setDST(60, 120, 4, 0, 2, -2, 120, 4, 0, 11, 0, 120);
showChange('2027-03-26T00:00:00Z');
E.setDST(0, 60, 4, 0, 2, 0, 120, 4, 0, 9, 0, 180);
show(new Date(1e12));

E.setTimeZone(-3.5);
const date = new Date(2028, 1, 28, 23, 59, 58, 7);
console.log(date, date.toUTCString(), JSON.stringify(date), '' + date);
console.log(date.setDate(30), date.setHours(25, 61), date.setMonth(12, 0), date.setFullYear(1969), date.setSeconds(-1));
show(date);
show(new Date(2027, 0));
for (const text of [
  '2027-01-02',
  '2027-01-02 06:30',
  '2027-01-02T06:30',
  '2027-01-02T06:30Z',
  '2027-01-02T06:30:15.250Z',
  '2027-01-02T06:30:15+05:30',
  '2027-01-02T06:30:15-0100',
  'Aug 9, 1995 10:11:12',
  'Mon, 25 Dec 1995 13:30:00 GMT+0430',
  'tomorrow',
]) {
  console.log(text, Date.parse(text));
}
console.log(new Date(1.5).getTime());
console.log('@done');
