/** Whether `xs[i]` is its element `i`. A string's is not: it may be half of one. */
export function isIndexed<T>(
  xs: Iterable<T>,
): xs is Iterable<T> & ArrayLike<T> {
  return Array.isArray(xs) || ArrayBuffer.isView(xs);
}
