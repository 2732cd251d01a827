/** What the parts of a Word report share. This module loads docx, so it is imported on first use. */
import { type IParagraphOptions, type IParagraphStyleOptions, type IRunOptions, Paragraph, TextRun } from "docx";
import { WARNING_COLOUR } from "../exhibit.js";

/** In points: A4, with margins of two centimetres. */
export const PAGE = { width: 595.3, height: 841.9, margin: 56.7 } as const;
export const TEXT_WIDTH: number = PAGE.width - 2 * PAGE.margin;

/** Word measures lengths in twentieths of a point, and type in halves. */
export const twips = (points: number): number => Math.round(20 * points);

/** Without the characters that XML cannot hold, for one of which Word would refuse the whole file. */
export function legal(text: string): string {
  return text.replace(/[\t\n\r]+/g, " ").replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

export function paragraph(text: string, options: IParagraphOptions = {}, run: IRunOptions = {}): Paragraph {
  return new Paragraph({ ...options, children: [new TextRun({ ...run, text: legal(text) })] });
}

const warning = WARNING_COLOUR.slice(1);

/** Named styles, so that a user can give the report her institution's look in Word. */
export const STYLES: readonly IParagraphStyleOptions[] = [
  { id: "Normal", name: "Normal", quickFormat: true, paragraph: { spacing: { after: twips(6) } } },
  ...[
    {
      id: "Caption",
      name: "caption",
      run: { bold: true },
      paragraph: { keepNext: true, spacing: { before: twips(12), after: twips(4) } },
    },
    { id: "Banner", name: "Simulated data", run: { bold: true, color: warning } },
    { id: "Warning", name: "Warning", run: { color: warning } },
    { id: "TableText", name: "Table text", paragraph: { spacing: { after: 0 } } },
    {
      id: "Note",
      name: "Note",
      run: { size: 15, color: "555555" },
      paragraph: { spacing: { before: twips(3), after: 0 } },
    },
    { id: "Figure", name: "Figure", paragraph: { spacing: { before: twips(12), after: twips(6) } } },
  ].map((style) => ({ ...style, basedOn: "Normal", quickFormat: true })),
];

export const WARNING_RUN: IRunOptions = { color: warning };
