import { decode, type TiffIfd } from 'tiff';
import { say } from '../../sdk/wording.ts';
import { checkSize, type Pixels, type Samples, splitBytes, unreadable } from './pixels.ts';
import { PACK_BITS, plainTiff, TAG } from './plain-tiff.ts';

// The values of tags, by TIFF 6.0.
const WHITE_IS_ZERO = 0;
const PALETTE = 3;
const SEPARATE_PLANES = 2;
const SIGNED = 2;
const FLOATING = 3;
const CCITT_COMPRESSIONS = [2, 3, 4];
/** None, LZW, Deflate under both its numbers, and PackBits. */
const READ_COMPRESSIONS = [1, 5, 8, 32946, PACK_BITS];

/** What the library refuses, or would read wrongly. */
function obstacleIn(header: TiffIfd): string | undefined {
  const { compression, components, bitsPerSample, predictor } = header;
  const isFloating = header.sampleFormat === FLOATING;
  if (CCITT_COMPRESSIONS.includes(compression)) return 'CCITT (fax) compression';
  if (!READ_COMPRESSIONS.includes(compression))
    return 'a compression other than LZW, ZIP or PackBits';
  if (header.type > PALETTE) return 'colours other than grey or RGB';
  if (header.type === WHITE_IS_ZERO && (isFloating || header.alpha)) return 'these inverted shades';
  if (header.fillOrder !== 1) return 'its bits in reverse order';
  if (components > 1 && (header.tiled || header.planarConfiguration === SEPARATE_PLANES))
    return 'its colours in tiles or planes';
  const hasTilesAbreast = (header.tileWidth ?? Infinity) < header.width;
  if ((header.tiled && compression === PACK_BITS) || (hasTilesAbreast && predictor !== 1))
    return 'tiles that are compressed in this way';
  const depths = isFloating ? [32, 64] : components > 1 ? [8, 16] : [1, 2, 4, 8, 16];
  return depths.includes(bitsPerSample) ? undefined : `these pixels of ${bitsPerSample} bits`;
}

/** The library's own count never ends if the pages form a ring. */
function hasSecondPage(bytes: Uint8Array): boolean {
  try {
    return decode(bytes, { pages: [1], ignoreImageData: true }).length > 0;
  } catch {
    return false;
  }
}

/** Floats have no black and white of their own, unless they lie between 0 and 1. */
function floatShades(data: Iterable<number>) {
  let [least, most] = [Infinity, -Infinity];
  for (const value of data) {
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  if (least >= 0 && most <= 1) return { black: 0, white: 1 };
  const black = least < most ? least : 0;
  const warning = `The picture's values are taken as shades, from black at ${say(black)} to white at ${say(most)}.`;
  return { black, white: most, warnings: [warning] };
}

function shadesOf(page: TiffIfd, data: Samples): Omit<Pixels, 'width' | 'height'> {
  const { components: channels, alpha: hasAlpha, sampleFormat } = page;
  const palette = page.type === PALETTE ? page.palette : undefined;
  if (palette) {
    const colors = new Uint16Array((3 * data.length) / channels).map(
      (_, at) => palette[data[channels * Math.floor(at / 3)]][at % 3],
    );
    // Some programs widen colours of 8 bits with zeros.
    const white = palette.flat().every((own) => own % 256 === 0) ? 0xff00 : 0xffff;
    return { channels: 3, hasAlpha: false, black: 0, white, data: colors };
  }
  if (sampleFormat === FLOATING) return { channels, hasAlpha, data, ...floatShades(data) };
  const levels = 2 ** page.bitsPerSample;
  // The library reads every integer as unsigned.
  const shifted = sampleFormat === SIGNED ? data.map((own) => (own + levels / 2) % levels) : data;
  return { channels, hasAlpha, black: 0, white: levels - 1, data: shifted };
}

export function tiffPixels(bytes: Uint8Array): Pixels {
  const [header] = decode(bytes, { pages: [0], ignoreImageData: true });
  // The library lacks the standard's default, on which Pillow relies.
  if (!header.bitsPerSample) header.fields.set(TAG.depth, 1);
  const { width, height, bitsPerSample, orientation } = header;
  checkSize(width, height);
  const obstacle = obstacleIn(header);
  if (obstacle) throw unreadable(`A TIFF with ${obstacle}`);
  // The library would leave them black.
  if (!header.tiled && header.stripOffsets.length * header.rowsPerStrip < height)
    throw new RangeError('Strips are missing.');

  const [{ data }] = decode(plainTiff(bytes, header));
  const { warnings = [], ...shades } = shadesOf(
    header,
    splitBytes(data, width, height, bitsPerSample),
  );
  if (hasSecondPage(bytes))
    warnings.push(
      "Only the first of the picture's pages is read. For a cube, join its slices in one tall picture.",
    );
  return { width, height, orientation, ...shades, warnings };
}
