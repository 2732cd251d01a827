/** Stores a chart's picture with a small palette, at about a quarter of its size. */
import { crc32, deflateSync } from "node:zlib";
import { Resvg } from "@resvg/resvg-js";

/** @param {number} a @param {number} b Colours as 0xRRGGBB. */
function distance(a, b) {
  return [16, 8, 0].reduce((total, shift) => total + (((a >> shift) & 255) - ((b >> shift) & 255)) ** 2, 0);
}

/**
 * Each next entry is the colour that the palette so far serves worst, counting how often it occurs. So flat areas keep
 * their exact colours, and only the soft edges are rounded.
 * @param {Map<number, number>} counts @param {number} size
 */
function paletteOf(counts, size) {
  const colours = [...counts].map(([colour, count]) => ({ colour, weight: Math.sqrt(count), gap: 1e6, entry: 0 }));
  const palette = [];
  while (palette.length < Math.min(size, colours.length)) {
    const { colour } = colours.reduce((worst, next) =>
      next.weight * next.gap > worst.weight * worst.gap ? next : worst,
    );
    for (const other of colours) {
      const gap = distance(colour, other.colour);
      if (gap < other.gap) Object.assign(other, { gap, entry: palette.length });
    }
    palette.push(colour);
  }
  return { palette, entryOf: new Map(colours.map(({ colour, entry }) => [colour, entry])) };
}

/** @param {string} type @param {Buffer} data */
function chunk(type, data) {
  const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  framed.writeUInt32BE(data.length);
  framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
  return framed;
}

/** @param {Buffer} png An opaque picture. @param {number} size The most colours, up to 256. */
export function withPalette(png, size) {
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const box = `width="${width}" height="${height}"`;
  const image = `<image ${box} image-rendering="optimizeSpeed" href="data:image/png;base64,${png.toString("base64")}"/>`;
  const data = new Resvg(`<svg xmlns="http://www.w3.org/2000/svg" ${box}>${image}</svg>`, {
    font: { loadSystemFonts: false },
  }).render().pixels;
  const pixels = Int32Array.from({ length: width * height }, (_, i) => data.readUIntBE(4 * i, 3));
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const colour of pixels) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const { palette, entryOf } = paletteOf(counts, size);
  // Each row begins with a 0, for no filter.
  const rows = Buffer.alloc((width + 1) * height);
  pixels.forEach((colour, i) => {
    rows[i + Math.floor(i / width) + 1] = entryOf.get(colour) ?? 0;
  });
  const header = Buffer.from([...png.subarray(16, 24), 8, 3, 0, 0, 0]);
  return Buffer.concat([
    png.subarray(0, 8),
    chunk("IHDR", header),
    chunk("PLTE", Buffer.from(palette.flatMap((colour) => [colour >> 16, (colour >> 8) & 255, colour & 255]))),
    chunk("IDAT", deflateSync(rows, { level: 9 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

/** The notebook with every picture so stored. @param {import("./notebook.mjs").Notebook} notebook */
export function withSmallPictures(notebook) {
  const copy = structuredClone(notebook);
  for (const { data } of copy.cells.flatMap((cell) => cell.outputs ?? [])) {
    const picture = data?.["image/png"];
    if (picture)
      data["image/png"] = withPalette(Buffer.from([picture].flat().join(""), "base64"), 48).toString("base64");
  }
  return copy;
}
