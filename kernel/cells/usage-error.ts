/** A magic or one of the notebook's functions was used wrongly. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
