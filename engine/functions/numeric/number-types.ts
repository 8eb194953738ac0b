import { INTEGER_RANGES } from '../../types/integer.js';
import { DOUBLE, FLOAT, type IntegerTypeId, type LogicalType } from '../../types/logical-type.js';
import { isUnsignedType } from '../../types/traits.js';
import { anyOf } from '../record.js';

export type IntegerType = LogicalType & { readonly id: IntegerTypeId };

export const INTEGER_TYPES = Object.keys(INTEGER_RANGES).map((id) => ({ id }) as IntegerType);
export const SIGNED_TYPES = INTEGER_TYPES.filter((type) => !isUnsignedType(type));
export const FLOAT_TYPES: readonly LogicalType[] = [FLOAT, DOUBLE];
export const ANY_DECIMAL = anyOf('DECIMAL');
