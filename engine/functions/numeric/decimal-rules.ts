// The widths and scales of decimal arithmetic. Each rule casts the operands so that the operation is plain on their
// unscaled values.
import { required, SmewError } from '../../errors/error.js';
import { type DecimalType, decimalType, DOUBLE } from '../../types/logical-type.js';
import { asDecimal, MAX_DECIMAL_WIDTH } from '../../types/traits.js';
import type { Binding, CallSite } from '../record.js';

/** A result stays within 18 digits when its operands do, and overflows rather than grow. */
const NARROW_WIDTH = 18;

export function bindDecimalSum(call: CallSite): Binding {
  const [left, right] = operandsOf(call);
  const { width, scale } = aligned(left, right);
  const limit = Math.max(left.width, right.width) <= NARROW_WIDTH ? NARROW_WIDTH : MAX_DECIMAL_WIDTH;
  return onOneScale(decimalType(Math.min(width + 1, limit), scale), [left, right]);
}

export function bindDecimalRemainder(call: CallSite): Binding {
  const [left, right] = operandsOf(call);
  const common = aligned(left, right);
  if (common.width > MAX_DECIMAL_WIDTH) return { returns: DOUBLE, types: [DOUBLE, DOUBLE] };
  return onOneScale(common, [left, right]);
}

export function bindDecimalProduct(call: CallSite): Binding {
  const [left, right] = operandsOf(call);
  const scale = left.scale + right.scale;
  if (scale > MAX_DECIMAL_WIDTH) {
    throw new SmewError(
      'OutOfRange',
      `The product needs a scale of ${scale}, but a DECIMAL has at most ${MAX_DECIMAL_WIDTH} digits. ` +
        'Cast an operand to DOUBLE or to a DECIMAL with a lower scale.',
    );
  }
  const narrow = Math.max(left.width, right.width) <= NARROW_WIDTH && scale < NARROW_WIDTH;
  return { returns: decimalType(Math.min(left.width + right.width, narrow ? NARROW_WIDTH : MAX_DECIMAL_WIDTH), scale) };
}

function operandsOf(call: CallSite): DecimalType[] {
  return call.types.map((type) => required(asDecimal(type), 'A decimal operand'));
}

function aligned(left: DecimalType, right: DecimalType): DecimalType {
  const scale = Math.max(left.scale, right.scale);
  return decimalType(Math.max(left.width - left.scale, right.width - right.scale) + scale, scale);
}

function onOneScale(returns: DecimalType, operands: readonly DecimalType[]): Binding {
  return { returns, types: operands.map((operand) => (operand.scale === returns.scale ? operand : returns)) };
}
