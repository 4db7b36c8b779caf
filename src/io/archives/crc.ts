/** The checksums of zip and xz files, CRC-32 and CRC-64. */

/** The reflected polynomial of each size in bytes, as its high and low 32 bits. */
const POLYNOMIALS = { 4: [0, 0xedb88320], 8: [0xc96c5795, 0xd7870f42] };

const tables: { 4?: Int32Array; 8?: Int32Array } = {};

/** The high and the low half of each byte's remainder, side by side. */
function makeTable([polynomialHigh, polynomialLow]: number[]): Int32Array {
  const table = new Int32Array(512);
  for (let byte = 0; byte < 256; byte++) {
    let [high, low] = [0, byte];
    for (let bit = 0; bit < 8; bit++) {
      const mask = -(low & 1);
      low = ((low >>> 1) | (high << 31)) ^ (polynomialLow & mask);
      high = (high >>> 1) ^ (polynomialHigh & mask);
    }
    table.set([high, low], 2 * byte);
  }
  return table;
}

/** A running checksum of `size` bytes. */
export class Crc {
  private high: number;
  private low = -1;

  constructor(private readonly size: 4 | 8) {
    this.high = size === 8 ? -1 : 0;
  }

  add(bytes: Uint8Array): this {
    const table = (tables[this.size] ??= makeTable(POLYNOMIALS[this.size]));
    let { high, low } = this;
    for (let place = 0; place < bytes.length; place++) {
      const entry = 2 * ((low ^ bytes[place]) & 0xff);
      low = ((low >>> 8) | (high << 24)) ^ table[entry + 1];
      high = (high >>> 8) ^ table[entry];
    }
    [this.high, this.low] = [high, low];
    return this;
  }

  /** Whether `stored` is this checksum, lowest byte first. */
  matches(stored: Uint8Array): boolean {
    return stored.every(
      (byte, place) => byte === ((~(place < 4 ? this.low : this.high) >>> (8 * (place % 4))) & 0xff),
    );
  }
}
