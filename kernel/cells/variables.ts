/**
 * A notebook's variables. They are properties of the global object, where compiled code reaches them fastest, except
 * for those named like a built-in, such as `URL`: replacing that would break Smew and every imported package.
 */
export class Variables {
  readonly #builtIn = new Set(Object.getOwnPropertyNames(globalThis));
  /** For each variable named like a built-in, the way to read it in the last cell that had it in scope. */
  readonly #shadows = new Map<string, () => unknown>();

  isBuiltIn(name: string): boolean {
    return this.#builtIn.has(name);
  }

  get shadowed(): string[] {
    return [...this.#shadows.keys()];
  }

  names(): string[] {
    return [...Object.keys(globalThis).filter((name) => !this.#builtIn.has(name)), ...this.#shadows.keys()];
  }

  has(name: string): boolean {
    return this.#builtIn.has(name) ? this.#shadows.has(name) : Object.hasOwn(globalThis, name);
  }

  /** Runs no getter. */
  get(name: string): unknown {
    if (this.#builtIn.has(name)) return this.#shadows.get(name)?.();
    return Object.getOwnPropertyDescriptor(globalThis, name)?.value;
  }

  set(name: string, value: unknown): void {
    if (this.#builtIn.has(name)) this.shadow(name, () => value);
    else Object.defineProperty(globalThis, name, { value, writable: true, enumerable: true, configurable: true });
  }

  shadow(name: string, read: () => unknown): void {
    this.#shadows.set(name, read);
  }

  /** The variable that a name in SQL means: the one spelt so, or else the only one that differs from it in case alone. */
  resolve(name: string): string | undefined {
    if (this.has(name)) return name;
    const alike = this.names().filter((each) => each.toLowerCase() === name.toLowerCase());
    return alike.length === 1 ? alike[0] : undefined;
  }
}
