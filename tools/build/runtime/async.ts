// Runs the state machines that SWC makes of async functions. Generators are refused, so a machine only ever has to
// serve `await`, and needs none of the iterator protocol.

// What a machine's body asks for when it returns. From `finish` on, the numbers are SWC's.
const resume = 0;
const fail = 1;
const finish = 2;
const jump = 3;
const wait = 4;
const delegate = 5;
const leaveFinally = 7;

/** Runs a machine on from the outcome of its last wait, up to its next `wait`, `finish` or `fail`. */
type Machine = (kind: number, value?: unknown) => Request;

type Request = [kind: number, value?: unknown];

/** The labels of one try statement, and the request that its finally block has put off. */
type Region = [start: number, catchLabel: number, finallyLabel: number, end: number, postponed?: Request];

interface State {
  label: number;
  trys: Region[];
  sent(): unknown;
}

// One function, because on Espruino each further one costs RAM in every program and a call at every await.
export function _ts_generator(self: unknown, body: (state: State) => Request): Machine {
  let received: unknown;
  let inner: Machine | 0 = 0;
  const state: State = { label: -1, trys: [], sent: () => received };
  return (kind, value) => {
    for (let request: Request; ; kind = request[0], value = request[1]) {
      if (kind === delegate) {
        // A loop body that closures capture is a machine of its own, which runs to its end inside this one.
        inner = value as Machine;
        kind = resume;
      }
      if (inner) {
        request = inner(kind, value);
        if (request[0] === wait) return request;
        kind = request[0] === finish ? resume : fail;
        value = request[1];
        inner = 0;
      }
      if (kind === resume) state.label++;
      else {
        const region = state.trys[state.trys.length - 1];
        if (kind === jump && (!region || ((value as number) > region[0] && (value as number) < region[3]))) {
          state.label = value as number;
        } else if (!region) return [kind, value];
        else if (kind === fail && state.label < region[1]) state.label = region[1];
        else if (state.label < region[2]) {
          state.label = region[2];
          region[4] = [kind, value];
        } else {
          state.trys.pop();
          request = kind === leaveFinally ? region[4]! : [kind, value];
          continue;
        }
      }
      received = value;
      try {
        request = body.call(self, state);
      } catch (error) {
        request = [fail, error];
      }
      if (request[0] === wait) return request;
    }
  };
}

export function _async_to_generator(start: () => Machine): () => Promise<unknown> {
  return function (this: unknown) {
    // eslint-disable-next-line prefer-rest-params -- a rest parameter is lowered to a loop
    const machine = start.apply(this, arguments as unknown as []);
    return new Promise((resolve, reject) => {
      const step = (value?: unknown, kind?: number): void => {
        const request = machine(kind || resume, value);
        if (request[0] === wait) Promise.resolve(request[1]).then(step, (error) => step(error, fail));
        else (request[0] === finish ? resolve : reject)(request[1]);
      };
      step();
    });
  };
}

export function _ts_values(machine: Machine): Machine {
  return machine;
}
