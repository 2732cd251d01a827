/** About how many steps a search takes. It only paces the progress bar. */
const USUAL_STEPS = 30;

/** A search of unknown length as a job of `runSteppedJobs`, which must yield the share that is done. */
export function* paced<Output>(search: Generator<void, Output>): Generator<number, Output> {
  for (let count = 1; ; count++) {
    const step = search.next();
    if (step.done) return step.value;
    yield -Math.expm1(-count / USUAL_STEPS);
  }
}
