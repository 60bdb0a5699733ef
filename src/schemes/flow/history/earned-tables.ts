const MOST_KEPT = 8;

/**
 * Tables that answer every question about one commit, at the cost of a pass over all history. A commit earns one when
 * short walks for it have cost about as much, so neither many commits nor many questions make the work quadratic.
 */
export class EarnedTables<Table> {
  private readonly spent = new Map<number, number>();
  /** The least recently used comes first. */
  private readonly tables = new Map<number, Table>();

  constructor(
    readonly price: number,
    private readonly build: (commit: number) => Table,
  ) {}

  spend(commit: number, steps: number): void {
    this.spent.set(commit, (this.spent.get(commit) ?? 0) + steps);
  }

  has(commit: number): boolean {
    return this.tables.has(commit);
  }

  ifEarned(commit: number): Table | undefined {
    return this.has(commit) || (this.spent.get(commit) ?? 0) > this.price ? this.get(commit) : undefined;
  }

  get(commit: number): Table {
    const table = this.tables.get(commit) ?? this.build(commit);
    this.spent.delete(commit);
    this.tables.delete(commit);
    this.tables.set(commit, table);
    if (this.tables.size > MOST_KEPT) this.tables.delete(this.tables.keys().next().value ?? commit);
    return table;
  }
}
