/** A list of numbers that grows without being copied. */

const CHUNK_BITS = 12;
const CHUNK = 1 << CHUNK_BITS;

/** A number for each row, in eight bytes. A row that was never set holds NaN. */
export class Column {
  private readonly chunks: Float64Array[] = [];

  set(row: number, value: number): void {
    const chunk = row >>> CHUNK_BITS;
    while (this.chunks.length <= chunk) this.chunks.push(new Float64Array(CHUNK).fill(NaN));
    this.chunks[chunk][row & (CHUNK - 1)] = value;
  }

  get(row: number): number {
    const chunk = row >>> CHUNK_BITS;
    return chunk < this.chunks.length ? this.chunks[chunk][row & (CHUNK - 1)] : NaN;
  }

  /** A copy of some rows, in their order. */
  pick(rows: Uint32Array): Float64Array {
    const values = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at++) values[at] = this.get(rows[at]);
    return values;
  }
}
