/** A report as a Word document. This module loads docx, so it is imported on first use. */
import { Document, Footer, Header, ImageRun, Packer, PageNumber, Paragraph, TextRun } from "docx";
import { bannerOf, type Figure, footnotesOf, notesBeside } from "../exhibit.js";
import { APPENDIX, notesOf, type Report } from "../report.js";
import { legal, PAGE, paragraph, STYLES, TEXT_WIDTH, twips } from "./word-parts.js";
import { tableToWord } from "./word-table.js";

/** In points. It leaves room for a heading and its text on the same page. */
const TALLEST_FIGURE = 620;
const PIXELS_PER_POINT = 96 / 72;

/** The picture has its title, notes and warnings drawn in. They are also its alternative text. */
function figureToWord(figure: Figure, png: Uint8Array, position: number): Paragraph[] {
  const header = new DataView(png.buffer, png.byteOffset);
  const [width, height] = [header.getUint32(16), header.getUint32(20)];
  const scale = PIXELS_PER_POINT * Math.min(TEXT_WIDTH / width, TALLEST_FIGURE / height);
  const description = [bannerOf(figure) ?? [], `${figure.title}.`, footnotesOf(figure).map(({ text }) => text)];
  const picture = new ImageRun({
    type: "png",
    data: png,
    transformation: { width: Math.floor(scale * width), height: Math.floor(scale * height) },
    altText: {
      id: String(position + 1),
      name: figure.id,
      title: legal(figure.title),
      description: legal(description.flat().join(" ")),
    },
  });
  const notes = notesBeside(figure).map((note) => paragraph(note, { style: "Note" }));
  return [new Paragraph({ style: "Figure", keepNext: notes.length > 0, children: [picture] }), ...notes];
}

const headingStyle = (points: number, before: number) => ({
  run: { size: 2 * points, bold: true, color: "222222" },
  paragraph: { keepNext: true, spacing: { before: twips(before), after: twips(6) } },
});

/** `pictures` has the PNG of each figure. */
export function reportToWord(report: Report, pictures: ReadonlyMap<Figure, Uint8Array>): Promise<Uint8Array> {
  const { title, summary, warnings, sections } = report;
  const banner = bannerOf(report);
  const notes = notesOf(report);
  const figures = new Map([...pictures].map(([figure, png], k) => [figure, figureToWord(figure, png, k)]));
  const opening = (heading: string, text: string): Paragraph[] => [
    paragraph(heading, { heading: "Heading1" }),
    paragraph(text, { keepNext: true }),
  ];
  const children = [
    paragraph(title, { heading: "Title" }),
    ...(banner ? [paragraph(banner, { style: "Banner" })] : []),
    ...summary.map((text) => paragraph(text)),
    ...warnings.map((text) => paragraph(`Warning: ${text}`, { style: "Warning" })),
    ...sections
      .filter(({ exhibits }) => exhibits.length > 0)
      .flatMap(({ heading, text, exhibits }) => [
        ...opening(heading, text),
        ...exhibits.flatMap((exhibit) =>
          exhibit.kind === "table" ? tableToWord(exhibit) : (figures.get(exhibit) ?? []),
        ),
      ]),
    ...(notes.length > 0 ? opening(APPENDIX.heading, APPENDIX.text) : []),
    ...notes.map((note) => paragraph(note, { bullet: { level: 0 } }, { size: 16 })),
  ];
  const margin = twips(PAGE.margin);
  const pageNumber = new Paragraph({
    style: "Note",
    alignment: "center",
    children: [new TextRun({ children: [PageNumber.CURRENT] })],
  });
  return Packer.toBuffer(
    new Document({
      title: legal(banner ? `${title} (simulated data)` : title),
      creator: "systemic-risk",
      lastModifiedBy: "systemic-risk",
      styles: {
        default: {
          document: { run: { font: "Arial", size: 20, language: { value: "en-GB" } } },
          title: headingStyle(18, 0),
          heading1: headingStyle(13, 20),
        },
        paragraphStyles: STYLES,
      },
      sections: [
        {
          properties: {
            page: {
              size: { width: twips(PAGE.width), height: twips(PAGE.height) },
              margin: {
                top: margin,
                right: margin,
                bottom: margin,
                left: margin,
                header: margin / 2,
                footer: margin / 2,
              },
            },
          },
          ...(banner && {
            headers: { default: new Header({ children: [paragraph(banner, { style: "Banner" }, { size: 16 })] }) },
          }),
          footers: { default: new Footer({ children: [pageNumber] }) },
          children,
        },
      ],
    }),
  );
}
