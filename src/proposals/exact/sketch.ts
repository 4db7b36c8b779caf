import type { BaseGraph } from '../../partition/base-graph.js';
import type { Part, Sketch } from '../../partition/part.js';
import type { NodeList } from '../../trees/tree-cutter.js';
import type { Board } from './board.js';

/** Shows one list of a board after another to the scores, as a part. */
export class SketchedPart implements Part, Sketch {
  readonly sketch: Sketch = this;
  readonly nodes: Int32Array;
  size = 0;
  connected = true;
  /** The columns that have been added up for this part, which several terms of an energy often share. */
  private readonly columns: Float64Array[] = [];
  private readonly sums: number[] = [];
  private summed = 0;
  private measured: Part | undefined;

  constructor(
    private readonly base: BaseGraph,
    private readonly board: Board,
  ) {
    this.nodes = new Int32Array(board.layers.size);
  }

  show({ start, end }: NodeList): this {
    const { nodes, board } = this;
    const [{ lists }, nodeOfRank] = [board.cutter, board.layers.nodes];
    for (let place = start; place < end; place++) nodes[place - start] = nodeOfRank[lists[place]];
    this.size = end - start;
    this.summed = 0;
    this.measured = undefined;
    return this;
  }

  sumOf(column: Float64Array): number {
    const { columns, sums, nodes, size } = this;
    for (let place = 0; place < this.summed; place++) if (columns[place] === column) return sums[place];
    let sum = 0;
    for (let place = 0; place < size; place++) sum += column[nodes[place]];
    columns[this.summed] = column;
    return (sums[this.summed++] = sum);
  }

  /** The same part as a plan holds it. */
  measure(): Part {
    if (this.measured) return this.measured;
    const members = this.nodes.slice(0, this.size);
    return (this.measured = this.base.workbench.measure(
      this.board.layers.depth > 0 ? members.sort() : members,
      true,
    ));
  }

  get members(): Int32Array {
    return this.measure().members;
  }

  get boundary(): Int32Array {
    return this.measure().boundary;
  }

  get population(): number {
    return this.sumOf(this.base.populations);
  }
}
