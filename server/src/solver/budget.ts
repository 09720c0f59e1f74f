/** A count of the steps that some work may still take. A million take about a tenth of a second. */
export class Budget {
  constructor(
    public remaining: number,
    private readonly parent?: Budget,
  ) {}

  get isSpent(): boolean {
    return this.remaining <= 0 || (this.parent?.isSpent ?? false);
  }

  spend(steps: number): void {
    this.remaining -= steps;
    this.parent?.spend(steps);
  }

  /** A smaller allowance, whose steps also count against this one. */
  share(steps: number): Budget {
    return new Budget(steps, this);
  }
}
