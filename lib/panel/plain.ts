/** A panel as data that can cross to another thread. */
import { type Provenance, provenanceOf } from "../runtime/provenance.js";
import { buildPanel, type Column, columnsOf, type Panel } from "./panel.js";

export interface PlainPanel extends Partial<Provenance> {
  readonly dates: readonly string[];
  readonly columns: readonly Column[];
}

export function plainPanel(panel: Panel): PlainPanel {
  return { dates: panel.dates, columns: columnsOf(panel), ...provenanceOf(panel) };
}

export function panelFrom({ dates, columns, ...provenance }: PlainPanel): Panel {
  return buildPanel(dates, columns, provenance);
}
