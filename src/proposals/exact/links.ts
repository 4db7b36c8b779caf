import type { NodeList, TreeCutter } from '../../trees/tree-cutter.js';

const NONE = -1;

/**
 * Which parts of a board the split pieces of one level link, directly or through other parts. Those make a family.
 * Most steps leave the families as they are, so a part's pieces are looked at only when a search next needs them.
 */
export class Links {
  /**
   * A link joins a part to a split piece. They make a forest, so there are under twice as many as parts.
   * Each is on two lists, of its slot and of its piece. Unused ones are a list too.
   */
  private readonly slotOfLink: Int32Array;
  private readonly pieceOfLink: Int32Array;
  private readonly nextOfSlot: Int32Array;
  private readonly nextOfPiece: Int32Array;
  private readonly firstOfSlot: Int32Array;
  private readonly firstOfPiece: Int32Array;
  private unused = 0;
  private readonly stale: number[];
  private readonly isStale: Uint8Array;
  /** The slots that the latest search reached, in order. For each slot: its family before that, and the link it came by. */
  private readonly reached: Int32Array;
  private reachedCount = 0;
  private readonly former: Int32Array;
  private readonly cameBy: Int32Array;

  /** @param families - For each slot, it keeps here a slot of its family that stands for it. */
  constructor(
    private readonly cutter: TreeCutter,
    private readonly level: number,
    private readonly parts: readonly NodeList[],
    private readonly families: Int32Array,
  ) {
    const ints = (length: number): Int32Array => new Int32Array(length).fill(NONE);
    const k = parts.length;
    [this.slotOfLink, this.pieceOfLink, this.nextOfPiece] = [ints(2 * k), ints(2 * k), ints(2 * k)];
    this.nextOfSlot = ints(2 * k).map((_, link) => link + 1);
    [this.firstOfSlot, this.reached, this.former, this.cameBy] = [ints(k), ints(k), ints(k), ints(k)];
    this.firstOfPiece = ints(cutter.layers.pieceStarts.length);
    this.stale = [...parts.keys()];
    this.isStale = new Uint8Array(k);
    this.search([...this.stale], k);
  }

  /** Hears that a slot has another part. */
  touch(slot: number): void {
    if (this.isStale[slot] === 0) this.stale.push(slot);
    this.isStale[slot] = 1;
  }

  /** Finds the families of the first `count` of some slots anew. The others must not have changed. */
  search(slots: ArrayLike<number>, count: number): void {
    const { reached, former, cameBy, firstOfSlot, nextOfSlot, firstOfPiece, nextOfPiece, pieceOfLink } = this;
    this.#refresh();
    while (this.reachedCount > 0) former[reached[--this.reachedCount]] = NONE;
    for (let place = 0, next = 0; place < count; place++) {
      const family = slots[place];
      if (former[family] === NONE) this.#reach(family, family, NONE);
      for (; next < this.reachedCount; next++) {
        const slot = reached[next];
        for (let link = firstOfSlot[slot]; link !== NONE; link = nextOfSlot[link]) {
          if (link === cameBy[slot]) continue;
          for (let other = firstOfPiece[pieceOfLink[link]]; other !== NONE; other = nextOfPiece[other])
            if (other !== link) this.#reach(this.slotOfLink[other], family, other);
        }
      }
    }
  }

  /** Takes the latest search back. */
  undoSearch(): void {
    const { reached, families, former } = this;
    for (let place = 0; place < this.reachedCount; place++) families[reached[place]] = former[reached[place]];
  }

  #reach(slot: number, family: number, link: number): void {
    this.former[slot] = this.families[slot];
    this.families[slot] = family;
    this.cameBy[slot] = link;
    this.reached[this.reachedCount++] = slot;
  }

  #refresh(): void {
    const { cutter, stale, slotOfLink, pieceOfLink, firstOfSlot, nextOfSlot, firstOfPiece, nextOfPiece } =
      this;
    for (const slot of stale) {
      for (let link = firstOfSlot[slot]; link !== NONE; link = firstOfSlot[slot]) {
        let before = firstOfPiece[pieceOfLink[link]];
        if (before === link) firstOfPiece[pieceOfLink[link]] = nextOfPiece[link];
        else {
          while (nextOfPiece[before] !== link) before = nextOfPiece[before];
          nextOfPiece[before] = nextOfPiece[link];
        }
        firstOfSlot[slot] = nextOfSlot[link];
        nextOfSlot[link] = this.unused;
        this.unused = link;
      }
    }
    while (stale.length > 0) {
      const slot = stale.pop() as number;
      this.isStale[slot] = 0;
      for (let place = cutter.listSplitPieces(this.parts[slot], this.level) - 1; place >= 0; place--) {
        const link = this.unused;
        const piece = cutter.splitPieces[place];
        this.unused = nextOfSlot[link];
        slotOfLink[link] = slot;
        pieceOfLink[link] = piece;
        nextOfSlot[link] = firstOfSlot[slot];
        nextOfPiece[link] = firstOfPiece[piece];
        firstOfSlot[slot] = firstOfPiece[piece] = link;
      }
    }
  }
}
