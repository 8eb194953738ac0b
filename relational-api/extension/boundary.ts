import { SmewError } from '../../engine/errors/error.js';
import type { Documentation } from '../../engine/functions/record.js';
import { callbackError, errorAt } from '../../engine/host/place.js';
import { importer } from '../../engine/host/value-in.js';
import { nullableExporter } from '../../engine/host/value-out.js';
import type { LogicalType } from '../../engine/types/logical-type.js';
import type { Value } from '../../engine/types/value.js';
import { checkName, checkOptions, type OptionRules, VALUE_OPTIONS } from '../options.js';
import { mergeOptions } from '../result/readable.js';
import { checkSupervisor, type Runner } from '../runner.js';
import { logicalTypeOf, type TypeLike } from '../sql-type.js';
import type { Definition, ParameterTypes } from './definitions.js';

/** Where values and errors cross between the engine and one function that a user wrote. */
export class Boundary {
  readonly documentation: Documentation;
  readonly parameters: Readonly<Record<string, LogicalType>>;
  /** For each parameter, what turns the engine's value into the user's. */
  readonly exporters: readonly ((value: Value) => unknown)[];
  readonly #runner: Runner;

  /** `rules` are the members of this kind of definition, beside the common ones. */
  constructor(runner: Runner, definition: Definition<ParameterTypes>, rules: OptionRules) {
    checkOptions("A function's definition", definition, {
      name: true,
      parameters: true,
      description: true,
      ...VALUE_OPTIONS,
      ...rules,
    });
    const name = checkName("A function's name", definition.name);
    if (name === '' || !Array.isArray(definition.parameters)) {
      throw new SmewError(
        'InvalidInput',
        "A function needs a name, and its parameters as an array such as ['VARCHAR']",
      );
    }
    this.#runner = runner;
    this.documentation = { name, description: definition.description ?? '', example: '' };
    const types = definition.parameters.map((type) => this.typeOf(type));
    this.parameters = Object.fromEntries(types.map((type, i) => [`col${i}`, type]));
    const options = mergeOptions(runner.exportOptions, definition);
    this.exporters = types.map((type) => nullableExporter(type, options));
  }

  typeOf(type: TypeLike): LogicalType {
    return logicalTypeOf(type, (name) => this.#runner.session.resolveType(name));
  }

  argumentsOf(values: readonly Value[]): unknown[] {
    return values.map((value, i) => this.exporters[i](value));
  }

  /** What turns the user's result into the engine's. */
  importer(type: LogicalType, place = 'The result'): (value: unknown) => Value {
    const convert = importer(type, this.#runner.session.timeZone);
    return (value) => {
      try {
        return convert(value);
      } catch (error) {
        throw errorAt(`${place} of ${this.documentation.name}`, error);
      }
    };
  }

  /** Wraps a member of the definition, so that whatever it throws comes back as an error's `cause`. */
  guard<Returned>(owner: object, member: string): (...values: unknown[]) => Returned {
    const callback: unknown = (owner as Record<string, unknown>)[member];
    if (typeof callback !== 'function') {
      throw new SmewError('InvalidInput', `The definition of ${this.documentation.name} needs a function "${member}"`);
    }
    return (...values) => {
      checkSupervisor();
      try {
        return callback.apply(owner, values);
      } catch (error) {
        throw this.failure(error);
      }
    };
  }

  failure(thrown: unknown): SmewError {
    return callbackError(`The function ${this.documentation.name} failed`, thrown);
  }
}
