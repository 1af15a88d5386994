/** `work`, done again only when its argument is another object. */
export function memo(work) {
  let last = null;
  return (given) => {
    if (!last || last.given !== given) last = { given, result: work(given) };
    return last.result;
  };
}
