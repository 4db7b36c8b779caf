/** One part. It depends on its own nodes alone, so plans share the parts that a move left alone. */
export interface Part {
  /** Its nodes, ascending. */
  readonly members: Int32Array;
  /** The arcs that leave it, ascending. */
  readonly boundary: Int32Array;
  readonly population: number;
  /** Whether it is connected, once that is known. */
  connected: boolean | undefined;
  /** Set if a sampler only tries the part. The object is then used again for others, and its two lists are slow to get. */
  readonly sketch?: Sketch;
}

/** The quick ways to measure a part that a sampler only tries. */
export interface Sketch {
  /** The first `size` entries are its nodes, in any order. */
  readonly nodes: Int32Array;
  readonly size: number;
  sumOf(column: Float64Array): number;
}
