import type { Mover } from '../../chain/shortcuts.js';
import { Partition } from '../../partition/partition.js';
import type { Plan } from '../../partition/plan.js';
import type { Rng } from '../../random/rng.js';
import type { Regrowth } from './regrow.js';
import type { Holder } from './table.js';

/** A chain of exact ReCom that leaves its plan on the board, until something asks for it or takes the board. */
export class BoardMover implements Mover<Partition>, Holder {
  private isBehind = false;

  /** @param onPlan - Hears of each plan that is made. */
  constructor(
    private readonly regrowth: Regrowth,
    private plan: Plan,
    private partition: Partition,
    private readonly onPlan: (plan: Plan) => void,
  ) {}

  step(rng: Rng): string | undefined {
    const { regrowth } = this;
    if (regrowth.table.holder !== this) regrowth.table.lay(this.plan, this);
    const reason = regrowth.step(rng);
    if (reason !== undefined) return reason;
    regrowth.table.keep();
    this.isBehind = true;
    return undefined;
  }

  get state(): Partition {
    this.release();
    return this.partition;
  }

  release(): void {
    if (!this.isBehind) return;
    this.isBehind = false;
    this.partition = Partition.wrap((this.plan = this.regrowth.table.take()));
    this.onPlan(this.plan);
  }
}
