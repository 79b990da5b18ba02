/** The board's side of the comparison. The host calls `global.probe`, and reads the lines that `answer` prints. */

/** One kind of timer. The loops are the subject's own, so that no call of the harness is counted in them. */
export interface Subject {
  /** Starts a timer that does not expire during the benchmark. */
  addPending(index: number, callback: () => void): void;
  hop(count: number, done: () => void): void;
  startAndCancel(count: number, callback: () => void): void;
  /** Returns the milliseconds that `count` restarts took. */
  restart(count: number, callback: () => void): number;
  /** Returns the function that stops the timer. */
  periodic(millis: number, callback: () => void): () => void;
}

export function answer(value: unknown): void {
  console.log('@result ' + JSON.stringify(value));
}

export function millisFor(work: () => void): number {
  const begun = getTime();
  work();
  return (getTime() - begun) * 1000;
}

export function serve(subject: Subject): void {
  const idle = (): void => undefined;
  let pending = 0;
  let stop: () => void;
  let calls = 0;
  let begun = 0;
  let stamps: Float64Array;

  function emptyLoop(count: number): number {
    // The build would drop a loop that has no effect.
    return millisFor(() => {
      let turn = 0;
      for (; turn < count; turn++);
      calls = turn;
    });
  }

  global.probe = {
    fill(count: number): void {
      for (; pending < count; pending++) subject.addPending(pending, idle);
      answer(process.memory().usage);
    },
    hop(count: number): void {
      const start = getTime();
      subject.hop(count, () => answer(((getTime() - start) * 1000) / count));
    },
    startAndCancel: (count: number) =>
      answer((millisFor(() => subject.startAndCancel(count, idle)) - emptyLoop(count)) / count),
    restart: (count: number) => answer((subject.restart(count, idle) - emptyLoop(count)) / count),
    count(millis: number): void {
      calls = 0;
      stop = subject.periodic(millis, () => void calls++);
      answer(0);
    },
    stamp(millis: number, count: number): void {
      calls = 0;
      stamps = new Float64Array(count);
      const callback = (): void => {
        const time = getTime();
        if (calls < count) stamps[calls++] = time;
      };
      begun = getTime();
      stop = subject.periodic(millis, callback);
      answer(0);
    },
    stop(): void {
      stop();
      answer(calls);
    },
    /** Microseconds from the start to each of the stamps from `from` up to `to`. */
    stamps(from: number, to: number): void {
      const times = [];
      for (let index = from; index < to; index++) times.push(Math.round((stamps[index] - begun) * 1e6));
      stamps = to === stamps.length ? new Float64Array(1) : stamps;
      answer(times);
    },
    /** The worst lateness in microseconds of a periodic timer, while the program is busy. */
    busy(millis: number, busyMillis: number): void {
      let worst = 0;
      calls = 0;
      const callback = (): void => {
        const time = getTime();
        worst = Math.max(worst, (time - begun) * 1e6 - ++calls * millis * 1000);
      };
      begun = getTime();
      stop = subject.periodic(millis, callback);
      for (const end = getTime() + busyMillis / 1000; getTime() < end;);
      setTimeout(() => {
        stop();
        answer(worst);
      }, millis);
    },
  };
}
