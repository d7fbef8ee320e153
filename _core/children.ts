/** A member of at most one `Children`, which owns both fields. */
export interface Sibling<T> {
  previousSibling?: T | undefined;
  nextSibling?: T | undefined;
}

/**
 * The children of a scope, oldest first. Unlike a `Set` it allocates nothing,
 * and unlike a `List` it has links of its own, so a child can be queued too.
 */
export class Children<T extends Sibling<T>> {
  #first: T | undefined = undefined;
  #last: T | undefined = undefined;

  add(child: T): void {
    const last = child.previousSibling = this.#last;
    if (last === undefined) this.#first = child;
    else last.nextSibling = child;
    this.#last = child;
  }

  /** Does nothing if `child` is nobody's. */
  remove(child: T): void {
    const { previousSibling: previous, nextSibling: next } = child;
    if (previous !== undefined) previous.nextSibling = next;
    else if (this.#first === child) this.#first = next;
    else return;
    if (next === undefined) this.#last = previous;
    else next.previousSibling = previous;
    child.previousSibling = child.nextSibling = undefined;
  }

  toArray(): T[] {
    const children: T[] = [];
    for (let at = this.#first; at; at = at.nextSibling) children.push(at);
    return children;
  }

  /** Removes the oldest, and gives it. */
  shift(): T | undefined {
    const child = this.#first;
    if (child !== undefined) this.remove(child);
    return child;
  }
}
