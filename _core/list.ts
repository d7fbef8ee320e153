/** A member of at most one `Line`, which owns both fields. */
export interface Link<T> {
  ahead: T | undefined;
  behind: T | undefined;
}

/** A first-in, first-out list that any member can leave in constant time. */
export class Line<T extends Link<T>> {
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

  /** `member` must be in this line. */
  remove(member: T): void {
    const { ahead, behind } = member;
    if (ahead === undefined) this.first = behind;
    else ahead.behind = behind;
    if (behind === undefined) this.last = ahead;
    else behind.ahead = ahead;
    member.ahead = member.behind = undefined;
    this.size--;
  }

  toArray(): T[] {
    const members: T[] = [];
    for (let at = this.first; at; at = at.behind) members.push(at);
    return members;
  }

  #insert(member: T, ahead: T | undefined, behind: T | undefined): void {
    member.ahead = ahead;
    member.behind = behind;
    if (ahead === undefined) this.first = member;
    else ahead.behind = member;
    if (behind === undefined) this.last = member;
    else behind.ahead = member;
    this.size++;
  }
}
