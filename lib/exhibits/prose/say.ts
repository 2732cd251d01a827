/** Sentences that are made from results. */
import { InputError } from "../../runtime/errors.js";
import { originOf } from "../../runtime/origins.js";
import { provenanceOf } from "../../runtime/provenance.js";
import { bannerOf, escapeMarkup, WARNING_COLOUR } from "../exhibit.js";
import { cellWriter } from "../notebook.js";

const BOLD = /\*\*(\S(?:.*?\S)?)\*\*/g;
const SUBSTITUTES = "Data: public substitutes for the paper's series.";

/**
 * Shows a paragraph in a notebook, or prints it in a terminal. Write it with backticks, so that `${…}` puts a result
 * into the text, and it stays true when the data change. `**Two stars**` make words bold, and an empty line starts a
 * new paragraph.
 *
 * After the text, give the results that it speaks of. It is then marked if they come from simulated data, or from the
 * public substitutes of a replication.
 *
 * @example
 * const panel = createPanel({ dates: ["2024-01-05", "2024-01-12"], columns: { risk: [0.02, 0.05] } });
 * const { highest } = extremes(panel);
 * say(`Risk peaks at ${words.percent(highest.value)} on ${words.date(highest.date)}.`, panel); // → 5.0% on 12 January 2024
 */
export function say(text: string, ...basis: readonly unknown[]): void {
  if (typeof text !== "string") throw new InputError("say takes a text first, and then the results that it speaks of.");
  const paragraphs = text
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/\s+/g, " ").trim())
    .filter(Boolean);
  if (paragraphs.length === 0) return;
  const provenance = provenanceOf(
    ...basis.flatMap((part) => [part, ...(Array.isArray(part) ? part : [])]).map(originOf),
  );
  const banner = bannerOf(provenance);
  const mark = provenance.sources.some(({ credit }) => /substitute|in place of/.test(credit ?? "")) ? SUBSTITUTES : "";
  const plain = [banner, paragraphs.join("\n\n").replace(BOLD, "$1"), mark].filter(Boolean).join("\n");
  const html = [
    '<div style="max-width:900px;margin:8px 0;padding-left:12px;border-left:3px solid #0072b2;font-size:14px;line-height:1.6">',
    banner ? `<div style="color:${WARNING_COLOUR};font-weight:bold">${banner}</div>` : "",
    ...paragraphs.map((one) => `<p style="margin:4px 0">${escapeMarkup(one).replace(BOLD, "<b>$1</b>")}</p>`),
    mark && `<div style="font-size:11.5px;opacity:.75">${mark}</div>`,
    "</div>",
  ].join("");
  const write = cellWriter();
  if (write) write({ data: { "text/html": html, "text/plain": plain }, metadata: { said: true } }, false);
  else console.log(plain);
}
