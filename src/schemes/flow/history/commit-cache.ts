const MOST_KEPT = 8;

/**
 * Caches, for a commit, a table that answers every question about it. A table costs a pass over all history, so it is
 * built only once short walks for that commit have cost about as much. Then neither many commits nor many questions
 * make the work quadratic.
 */
export class CommitCache<Table> {
  private readonly spent = new Map<number, number>();
  /** The least recently used comes first. */
  private readonly tables = new Map<number, Table>();

  constructor(
    /** In commits visited. */
    readonly buildCost: number,
    private readonly build: (commit: number) => Table,
  ) {}

  spend(commit: number, steps: number): void {
    this.spent.set(commit, (this.spent.get(commit) ?? 0) + steps);
  }

  has(commit: number): boolean {
    return this.tables.has(commit);
  }

  getIfWorthwhile(commit: number): Table | undefined {
    return this.has(commit) || (this.spent.get(commit) ?? 0) > this.buildCost ? this.get(commit) : undefined;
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
