/** A member of at most one `List`, which owns both fields. */
export interface ListNode<T> {
  previous: T | undefined;
  next: T | undefined;
}

/** A first-in, first-out list that any member can leave in constant time. */
export class List<T extends ListNode<T>> {
  first: T | undefined = undefined;
  last: T | undefined = undefined;
  size = 0;

  push(member: T): void {
    this.#insert(member, this.last, undefined);
  }

  unshift(member: T): void {
    this.#insert(member, undefined, this.first);
  }

  shift(): T | undefined {
    const member = this.first;
    if (member !== undefined) this.remove(member);
    return member;
  }

  /** `member` must be in this list. */
  remove(member: T): void {
    const { previous, next } = member;
    if (previous === undefined) this.first = next;
    else previous.next = next;
    if (next === undefined) this.last = previous;
    else next.previous = previous;
    member.previous = member.next = undefined;
    this.size--;
  }

  toArray(): T[] {
    const members: T[] = [];
    for (let at = this.first; at; at = at.next) members.push(at);
    return members;
  }

  #insert(member: T, previous: T | undefined, next: T | undefined): void {
    member.previous = previous;
    member.next = next;
    if (previous === undefined) this.first = member;
    else previous.next = member;
    if (next === undefined) this.last = member;
    else next.previous = member;
    this.size++;
  }
}
