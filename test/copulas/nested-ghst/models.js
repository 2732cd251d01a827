import { createPanel } from "../../../lib/index.js";
import { weekdays } from "../../helpers.js";

export const QUIET = { onProgress: () => {}, threads: 1 };

/** Groups "A", "B", … of the given sizes, with firms "A0", "A1", … `more` is set on every factor. */
export function specOf(sizes, more = {}) {
  const groupFactors = sizes.map((size, g) => ({
    name: "ABCDE"[g],
    names: Array.from({ length: size }, (_, i) => `${"ABCDE"[g]}${i}`),
    ...{ nu: 6 + g, gamma: -0.3, factorGamma: -0.15 },
    loadings: Array.from({ length: size }, (_, i) => 0.9 - 0.35 * ((0.618 * i) % 1)),
    ...more,
  }));
  const globalFactor = { nu: 5, gamma: -0.2, factorGamma: -0.3, loadings: sizes.map((_, g) => 0.9 - 0.1 * g), ...more };
  return sizes.length > 1 ? { groupFactors, globalFactor } : { groupFactors };
}

export const modelOf = (sizes, alpha = 0, beta = 0) => specOf(sizes, { alpha, beta });

export const groupsOf = ({ groupFactors }) =>
  Object.fromEntries(groupFactors.flatMap(({ name, names }) => names.map((firm) => [firm, name])));

export const panelOf = (columns) => createPanel({ dates: weekdays(Object.values(columns)[0].length), columns });

export const rowsOf = (columns) =>
  Object.values(columns)[0].map((_, t) => Object.values(columns).map((column) => column[t]));
