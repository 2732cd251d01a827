/** Remembers what a function of some numbers gave for its last few distinct arguments. */
export function rememberRecent<Numbers extends number[], T>(
  most: number,
  make: (...key: Numbers) => T,
): (...key: Numbers) => T {
  const kept = new Map<string, T>();
  return (...numbers) => {
    const key = numbers.join();
    const value = kept.get(key) ?? make(...numbers);
    kept.delete(key);
    kept.set(key, value);
    if (kept.size > most) kept.delete(kept.keys().next().value as string);
    return value;
  };
}
