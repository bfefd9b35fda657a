/** A map from positive 32-bit integers to numbers, by open addressing. Unlike `Map`, it is cleared in constant time. */
export class IntegerMap {
  private keys = new Uint32Array(1024);
  private values = new Float64Array(1024);
  /** A slot is in use if it has the current generation. */
  private generations = new Uint32Array(1024);
  private generation = 1;
  private size = 0;

  clear(): void {
    this.generation++;
    this.size = 0;
  }

  has(key: number): boolean {
    return this.generations[this.slotOf(key)] === this.generation;
  }

  /** 0 for a missing key. */
  get(key: number): number {
    const slot = this.slotOf(key);
    return this.generations[slot] === this.generation ? this.values[slot] : 0;
  }

  set(key: number, value: number): void {
    const slot = this.slotOf(key);
    this.values[slot] = value;
    if (this.generations[slot] === this.generation) return;
    this.keys[slot] = key;
    this.generations[slot] = this.generation;
    if (3 * ++this.size > this.keys.length) this.grow();
  }

  /** Fibonacci hashing with linear probing. */
  private slotOf(key: number): number {
    const { keys, generations, generation } = this;
    const mask = keys.length - 1;
    let slot = Math.imul(key, 0x9e3779b1) >>> Math.clz32(mask);
    while (generations[slot] === generation && keys[slot] !== key) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { keys, values, generations, generation } = this;
    this.keys = new Uint32Array(2 * keys.length);
    this.values = new Float64Array(2 * keys.length);
    this.generations = new Uint32Array(2 * keys.length);
    this.size = 0;
    keys.forEach((key, slot) => {
      if (generations[slot] === generation) this.set(key, values[slot]);
    });
  }
}
