/** LZMA, as the chunks of an xz file use it: a range coder over literals and copies of earlier output. */

/** Where each group of adaptive probabilities starts. A state is 0 to 11, and has 16 places for positions. */
const IS_COPY = 0;
const IS_LONG_REPEAT = 192;
const IS_REPEAT = 384;
const IS_NOT_LAST = 396;
const IS_NOT_SECOND = 408;
const IS_NOT_THIRD = 420;
const DISTANCE_SLOT = 432;
const NEAR_DISTANCE = 688;
const FAR_DISTANCE = 816;
const COPY_LENGTH = 832;
const REPEAT_LENGTH = 1346;
const LITERAL = 1860;

/** States below this follow a literal. */
const AFTER_COPY = 7;

/** Decodes the chunks of one block. It holds the last `reach` bytes of output, and at most half as many again. */
export class LzmaDecoder {
  /** The bytes decoded since the history was last cleared. The latest of them end at `filled` in `history`. */
  total = 0;
  private history = new Uint8Array(0);
  private filled = 0;

  private contextBits = 0;
  private literalMask = 0;
  private positionMask = 0;
  private probabilities = new Uint16Array(0);
  private state = 0;
  /** The last four distances, latest first. */
  private distances = [1, 1, 1, 1];

  private input: Uint8Array = new Uint8Array(0);
  private place = 0;
  /** Unsigned 32-bit numbers, kept in signed form. */
  private range = 0;
  private code = 0;

  constructor(private readonly reach: number) {}

  /** Forgets the output so far. New properties must follow. */
  clearHistory(): void {
    this.total = this.filled = 0;
    this.probabilities = new Uint16Array(0);
  }

  /** Takes the byte that packs three numbers of bits, and says whether it is valid. */
  setProperties(byte: number): boolean {
    const literalBits = Math.floor(byte / 9) % 5;
    this.contextBits = byte % 9;
    if (byte >= 225 || this.contextBits + literalBits > 4) return false;
    this.literalMask = (1 << literalBits) - 1;
    this.positionMask = (1 << Math.floor(byte / 45)) - 1;
    this.probabilities = new Uint16Array(LITERAL + (0x300 << (this.contextBits + literalBits)));
    return true;
  }

  resetState(): void {
    this.probabilities.fill(1024);
    this.state = 0;
    this.distances = [1, 1, 1, 1];
  }

  /** Notes a chunk that was stored as it is. */
  store(bytes: Uint8Array): void {
    this.makeRoom(bytes.length);
    this.history.set(bytes, this.filled);
    this.filled += bytes.length;
    this.total += bytes.length;
  }

  /** The `size` bytes that a chunk holds, valid until the next call; or undefined if it is damaged. */
  decode(input: Uint8Array, size: number): Uint8Array | undefined {
    if (this.probabilities.length === 0 || input[0] !== 0) return undefined;
    this.makeRoom(size);
    this.input = input;
    this.place = 5;
    this.range = -1;
    this.code = (input[1] << 24) | (input[2] << 16) | (input[3] << 8) | input[4];
    const { history } = this;
    const end = this.filled + size;
    while (this.filled < end) {
      const position = this.total & this.positionMask;
      if (!this.bit(IS_COPY + 16 * this.state + position)) {
        this.literal();
        continue;
      }
      const length = this.bit(IS_REPEAT + this.state) ? this.repeat(position) : this.copy(position);
      const distance = this.distances[0];
      const { filled } = this;
      if (distance > Math.min(filled, this.reach) || filled + length > end) return undefined;
      for (let to = filled; to < filled + length; to++) history[to] = history[to - distance];
      this.filled += length;
      this.total += length;
    }
    return this.code === 0 && this.place === input.length ? history.subarray(end - size, end) : undefined;
  }

  private makeRoom(size: number): void {
    if (this.filled + size <= this.history.length) return;
    const kept = this.history.subarray(Math.max(0, this.filled - this.reach), this.filled);
    const wanted = Math.ceil(1.5 * kept.length) + size;
    if (wanted > this.history.length) this.history = new Uint8Array(wanted);
    this.history.set(kept);
    this.filled = kept.length;
  }

  private literal(): void {
    const { history, filled, state, contextBits } = this;
    const previous = filled > 0 ? history[filled - 1] : 0;
    const context = ((this.total & this.literalMask) << contextBits) + (previous >> (8 - contextBits));
    const start = LITERAL + 0x300 * context;
    let symbol = 1;
    if (state >= AFTER_COPY) {
      // The byte that the copy would have gone on with guides the bits, until one differs.
      for (let guide = history[filled - this.distances[0]]; symbol < 0x100; guide <<= 1) {
        const expected = (guide >> 7) & 1;
        const bit = this.bit(start + ((1 + expected) << 8) + symbol);
        symbol = (symbol << 1) | bit;
        if (bit !== expected) break;
      }
    }
    while (symbol < 0x100) symbol = (symbol << 1) | this.bit(start + symbol);
    history[this.filled++] = symbol;
    this.total++;
    this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
  }

  /** Reads a copy from a new distance, and gives its length. */
  private copy(position: number): number {
    const length = this.length(COPY_LENGTH, position);
    const slot = this.tree(DISTANCE_SLOT + 64 * Math.min(length - 2, 3), 6);
    let distance = slot;
    if (slot >= 4) {
      const width = (slot >> 1) - 1;
      distance = ((2 | (slot & 1)) << width) >>> 0;
      distance +=
        slot < 14
          ? this.reversedTree(NEAR_DISTANCE + distance - slot, width)
          : 16 * this.evenBits(width - 4) + this.reversedTree(FAR_DISTANCE, 4);
    }
    this.promote(3, distance + 1);
    this.state = this.state < AFTER_COPY ? 7 : 10;
    return length;
  }

  /** Reads a copy from one of the last four distances, and gives its length. */
  private repeat(position: number): number {
    const { state } = this;
    if (this.bit(IS_NOT_LAST + state)) {
      const rank = this.bit(IS_NOT_SECOND + state) ? 2 + this.bit(IS_NOT_THIRD + state) : 1;
      this.promote(rank, this.distances[rank]);
    } else if (!this.bit(IS_LONG_REPEAT + 16 * state + position)) {
      this.state = state < AFTER_COPY ? 9 : 11;
      return 1;
    }
    this.state = state < AFTER_COPY ? 8 : 11;
    return this.length(REPEAT_LENGTH, position);
  }

  /** Puts `distance` first, and drops the one at `rank`. */
  private promote(rank: number, distance: number): void {
    for (; rank > 0; rank--) this.distances[rank] = this.distances[rank - 1];
    this.distances[0] = distance;
  }

  private length(start: number, position: number): number {
    if (!this.bit(start)) return 2 + this.tree(start + 2 + 8 * position, 3);
    if (!this.bit(start + 1)) return 10 + this.tree(start + 130 + 8 * position, 3);
    return 18 + this.tree(start + 258, 8);
  }

  /** A number whose bits, highest first, each have a probability that depends on those before. */
  private tree(start: number, width: number): number {
    let node = 1;
    for (let left = width; left > 0; left--) node = (node << 1) | this.bit(start + node);
    return node - (1 << width);
  }

  private reversedTree(start: number, width: number): number {
    const bits = this.tree(start, width);
    let value = 0;
    for (let place = 0; place < width; place++) value = (value << 1) | ((bits >> place) & 1);
    return value;
  }

  private evenBits(width: number): number {
    let value = 0;
    for (let left = width; left > 0; left--) {
      this.range >>>= 1;
      const bit = this.code >>> 0 >= this.range ? 1 : 0;
      if (bit) this.code = (this.code - this.range) | 0;
      value = (value << 1) | bit;
      this.refill();
    }
    return value;
  }

  private bit(index: number): number {
    const probability = this.probabilities[index];
    const bound = Math.imul(this.range >>> 11, probability);
    const bit = this.code >>> 0 >= bound >>> 0 ? 1 : 0;
    if (bit) {
      this.range = (this.range - bound) | 0;
      this.code = (this.code - bound) | 0;
      this.probabilities[index] -= probability >> 5;
    } else {
      this.range = bound;
      this.probabilities[index] += (2048 - probability) >> 5;
    }
    this.refill();
    return bit;
  }

  private refill(): void {
    if (this.range >>> 24 !== 0) return;
    this.range <<= 8;
    this.code = (this.code << 8) | this.input[this.place++];
  }
}
