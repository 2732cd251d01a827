/** What the writers of a panel and its reader agree on. docs/data/saving-panels.md describes both files. */
import type { DataSource } from "../runtime/provenance.js";

/** Stands in a heading of every CSV file and sheet that is made from simulated data. */
export const SIMULATED_MARK: string = "SIMULATED DATA";

/** Text that a spreadsheet would run as a formula, or that would be taken for such text with its apostrophe. */
export const FORMULA: RegExp = /^'*[=+\-@\t\r]/;

/** The sheet of a workbook that tells where its series come from. Each row is a label and what it stands for. */
export const ABOUT = {
  sheet: "About",
  writer: ["Written by", "systemic-risk"],
  /** Its credit or else its name, then its name, checksum and kind. */
  source: "Data",
  warning: "Warning",
  note: "Note",
  /** A name that begins or ends with a space, as JSON, with its sheet and its column. */
  name: "Exact name",
} as const;

/** What is known of a sheet that this library wrote. */
export interface Saved {
  /** As they were, since a sheet's cells are trimmed. */
  readonly names: readonly string[];
  /** Those that have a credit, which must go wherever their data go. */
  readonly sources?: readonly DataSource[];
  readonly warnings?: readonly string[];
  readonly notes?: readonly string[];
}
