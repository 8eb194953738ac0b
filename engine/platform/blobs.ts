/** The contents of a `Blob` or `File`, where they can be had without waiting. In Node they cannot. */
export function readBlob(_blob: Blob): Uint8Array | undefined {
  return undefined;
}
