const MILLISECONDS_BETWEEN_LOOKS = 500;

/** Unix gives an orphan another parent. Windows keeps the number of the one that has ended. */
function isParent(id: number): boolean {
  try {
    return process.ppid === id && process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Calls back once, when the process that started this one has ended. */
export function whenParentEnds(callback: () => void): void {
  const parent = process.ppid;
  const timer = setInterval(() => {
    if (isParent(parent)) return;
    clearInterval(timer);
    callback();
  }, MILLISECONDS_BETWEEN_LOOKS).unref();
}
