/** One way in which a page has differed from inline. Tags are known by the text that `migrate --leave` takes. */
export interface Fault {
  problem: string;
  /** The tag that the comparison has blamed, if it was sure enough to blame one. */
  blamed?: string;
  /** The tags that are known to have a bearing on it. */
  suspects?: string[];
}

/** What the search is told about the pages. `left` are the tags that stay inline. */
export interface Judge {
  /** The tags that are deferred then, with those that are likeliest to be at fault first. */
  deferred(left: string[]): string[];
  /** Resolves with no fault when every page is the same as inline, and with undefined when rounds or time are up. */
  faults(left: string[]): Promise<Fault[] | undefined>;
  /** Half of the rounds or of the time has gone. */
  isLate(): boolean;
}

export interface LeftTag {
  problem: string;
  /** The pages differ when this tag alone is deferred as well. Otherwise the search was cut short. */
  isProven: boolean;
}

type Left = Map<string, LeftTag>;

const firstHalf = (tags: string[]) => tags.slice(0, Math.ceil(tags.length / 2));
const problemOf = (tag: string, faults: Fault[]) => (faults.find(({ blamed }) => blamed === tag) ?? faults[0]!).problem;

/** The tags to leave next, in groups that are worth taking back together. */
function nextToLeave(deferred: string[], faults: Fault[], { isLate }: { isLate: boolean }): string[][] {
  const blamed = deferred.filter((tag) => faults.some((fault) => fault.blamed === tag));
  const suspected = deferred.filter((tag) => faults.some(({ suspects }) => suspects?.includes(tag)));
  const groups = blamed.length ? blamed.map((tag) => [tag]) : [suspected];
  // Halving is sure to end soon, whereas each fault that is mended may only uncover the next.
  if (isLate || !groups.flat().length) groups.push(firstHalf(deferred.filter((tag) => !groups.flat().includes(tag))));
  return groups.filter((group) => group.length);
}

/** Leaves more and more tags until the pages are the same. Resolves with the groups that it left, if it gets there. */
async function leaveUntilSame(judge: Judge, left: Left): Promise<string[][] | undefined> {
  const groups: string[][] = [];
  for (;;) {
    const faults = await judge.faults([...left.keys()]);
    if (!faults?.length) return faults && groups;
    const deferred = judge.deferred([...left.keys()]).filter((tag) => !left.has(tag));
    if (!deferred.length) return undefined;
    for (const group of nextToLeave(deferred, faults, { isLate: judge.isLate() })) {
      groups.push(group);
      for (const tag of group) left.set(tag, { problem: problemOf(tag, faults), isProven: false });
    }
  }
}

/** A tag may have been left with the one at fault, or for that one's fault, so each is offered a slot again. */
async function takeBackInnocent(judge: Judge, left: Left, groups: string[][]): Promise<void> {
  // The rounds may not last for all, and the most is to be won from a large group.
  const waiting = groups.toSorted((a, b) => b.length - a.length);
  for (let group = waiting.shift(); group; group = waiting.shift()) {
    const tags = group;
    const faults = await judge.faults([...left.keys()].filter((tag) => !tags.includes(tag)));
    if (!faults) continue;
    if (!faults.length) {
      for (const tag of tags) left.delete(tag);
    } else if (tags.length === 1) {
      left.set(tags[0]!, { problem: problemOf(tags[0]!, faults), isProven: true });
    } else {
      const blamed = tags.filter((tag) => faults.some((fault) => fault.blamed === tag));
      const apart = blamed.length && blamed.length < tags.length ? blamed : firstHalf(tags);
      waiting.unshift(
        tags.filter((tag) => !apart.includes(tag)),
        apart,
      );
    }
  }
}

/** The tags that have to stay inline for the pages to be the same, or undefined when no such choice was found. */
export async function findTagsToLeave(judge: Judge): Promise<Left | undefined> {
  const left: Left = new Map();
  const groups = await leaveUntilSame(judge, left);
  if (!groups) return undefined;
  await takeBackInnocent(judge, left, groups);
  return left;
}
