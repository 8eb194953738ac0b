/** The global through which a compiled cell reaches the kernel. */
export const RUNTIME = '$smew';

/** Follows the name of a function that a cell declares, so that the name itself means the notebook's variable. */
export const HOISTED = '$hoisted';
