/** A value, such as an access token, that is fetched once for all concurrent callers and then kept. */
export class KeptValue<T> {
  private pending?: Promise<T>;
  private value?: T;
  private expiresAt = Infinity;

  constructor(
    private readonly fetch: () => Promise<T>,
    private readonly lifetimeMs = Infinity,
  ) {}

  async get(): Promise<T> {
    if (this.value !== undefined && Date.now() < this.expiresAt) return this.value;
    this.pending ??= this.refresh().finally(() => (this.pending = undefined));
    return this.pending;
  }

  /** Forgets a value that no longer works, unless another caller has replaced it already. */
  discard(stale: T): void {
    if (this.value === stale) this.value = undefined;
  }

  private async refresh(): Promise<T> {
    this.value = await this.fetch();
    this.expiresAt = Date.now() + this.lifetimeMs;
    return this.value;
  }
}
