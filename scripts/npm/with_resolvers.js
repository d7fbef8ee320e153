// Stands in for `Promise.withResolvers` in inlined code, because Node 20 lacks it.
export function withResolvers() {
  const result = {};
  result.promise = new Promise((resolve, reject) => {
    Object.assign(result, { resolve, reject });
  });
  return result;
}
