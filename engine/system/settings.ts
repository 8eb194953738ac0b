import { castValue } from '../casts/cast.js';
import { absentError } from '../errors/absent.js';
import { SmewError } from '../errors/error.js';
import { didYouMean } from '../errors/suggest.js';
import type { TypedValue, Value } from '../types/value.js';
import { SETTING_DEFINITIONS, type SettingDefinition } from './setting-definitions.js';

const DEFINITIONS = new Map(
  SETTING_DEFINITIONS.flatMap((definition) =>
    [definition.name, ...(definition.aliases ?? [])].map((name) => [name.toLowerCase(), definition] as const),
  ),
);

export function findSetting(name: string): SettingDefinition | undefined {
  return DEFINITIONS.get(name) ?? DEFINITIONS.get(name.toLowerCase());
}

export function settingNamed(name: string): SettingDefinition {
  const definition = findSetting(name);
  if (definition) return definition;
  throw (
    absentError('setting', name) ??
    new SmewError('Catalog', `There is no setting named "${name}"${didYouMean(name, DEFINITIONS.keys())}`)
  );
}

/** The settings of a database or, with a `parent`, those that one of its sessions overrides. */
export class Settings {
  readonly #values = new Map<SettingDefinition, Value>();

  constructor(readonly parent?: Settings) {}

  /** The value in the form that the engine uses: a size, for one, is a number of bytes. */
  kept(name: string): Value {
    return this.#kept(settingNamed(name));
  }

  flag(name: string): boolean {
    return this.kept(name) === true;
  }

  number(name: string): number {
    return Number(this.kept(name));
  }

  /** The value as SQL sees it. */
  get(name: string): TypedValue {
    const definition = settingNamed(name);
    const kept = this.#kept(definition);
    return { type: definition.type, value: definition.show ? definition.show(kept as never) : kept };
  }

  /** Without a value, goes back to the default. */
  set(name: string, given?: TypedValue): void {
    const definition = settingNamed(name);
    if (given?.value === null) throw new SmewError('InvalidInput', `${definition.name} cannot be NULL`);
    const cast = given && castValue(given, definition.type);
    const value = cast !== undefined && definition.accept ? definition.accept(cast as never, definition.name) : cast;
    if (definition.name === 'enable_external_access' && value !== false && !this.flag(definition.name)) {
      throw new SmewError('InvalidInput', 'enable_external_access cannot be turned back on');
    }
    if (value === undefined) this.#values.delete(definition);
    else this.#values.set(definition, value);
  }

  /** Stops overriding the parent's value. */
  inherit(name: string): void {
    this.#values.delete(settingNamed(name));
  }

  #kept(definition: SettingDefinition): Value {
    let value = this.#values.get(definition);
    if (value !== undefined) return value;
    if (this.parent) return this.parent.#kept(definition);
    this.#values.set(definition, (value = definition.initial()));
    return value;
  }
}
