/** "1 day", "5,201 days". */
export function counted(count: number, singular: string, plural: string = `${singular}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? singular : plural}`;
}

/** Names in quotes. A long list is cut, and says how many more there are. */
export function quoted(names: readonly string[], most: number = 12): string {
  const shown = names.slice(0, most).map((name) => `"${name}"`);
  return shown.join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

export function percent(share: number, digits: number = 0): string {
  return `${(100 * share).toFixed(digits)}%`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
