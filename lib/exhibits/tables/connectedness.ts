import type { Connectedness } from "../../measures/connectedness.js";
import type { CaptionSpec, Table } from "../exhibit.js";
import { fixed, table } from "./table.js";

/** Diebold and Yilmaz's table, with the total in its corner. */
export function connectednessTable(result: Connectedness, caption: Partial<CaptionSpec> = {}): Table {
  const { names, values, from, to, net, total } = result;
  const cells = (row: readonly number[]) => row.map((share) => fixed(share, 1));
  const meaning =
    "form" in result && result.form === "covariance"
      ? "Each row holds the sizes of a firm's covariances, scaled to 100."
      : "Each row splits a firm's forecast error variance by the firm that is shocked.";
  return table({
    title: "Connectedness, in percent",
    basis: [result],
    ...caption,
    columns: ["", ...names, "From"],
    rows: [
      ...names.map((name, i) => [name, ...cells([...values[i], from[i]])]),
      ["To", ...cells(to), fixed(total, 1, "bold")],
      ["Net", ...cells(net), ""],
    ],
    notes: [`${meaning} "From" and "To" leave out the diagonal, and the total is in bold.`, ...(caption.notes ?? [])],
  });
}
