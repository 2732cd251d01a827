const INDEX = /^(market|index|msci.*|\^?(gspc|spx|990100.*)|s&?p ?500|sxxp.*|(euro ?)?stoxx.*)$/i;

/** Whether a column's name marks it as a market index, and not a firm. */
export function looksLikeIndex(name: string): boolean {
  return INDEX.test(name);
}
