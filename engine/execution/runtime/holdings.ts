import { required } from '../../errors/error.js';
import { Arena } from '../../memory/arena.js';
import type { Environment } from './environment.js';
import { TemporaryFile } from './temporary-file.js';

/** The memory and the temporary file that one thread holds for one scope. */
export class Holdings {
  readonly arena: Arena;
  readonly #environment: Environment;
  readonly #arenas: Arena[] = [];
  #file: TemporaryFile | undefined;

  constructor(environment: Environment) {
    this.#environment = environment;
    this.arena = this.newArena();
  }

  /** An arena that can be measured, and emptied early. */
  newArena(): Arena {
    const arena = new Arena(this.#environment.budget);
    this.#arenas.push(arena);
    return arena;
  }

  file(): TemporaryFile {
    return (this.#file ??= new TemporaryFile(required(this.#environment.temporary, 'A temporary folder')));
  }

  release(): void {
    for (const arena of this.#arenas) arena.release();
    this.#file?.close();
    this.#file = undefined;
  }
}
