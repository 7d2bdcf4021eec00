// Finds the fewest parts whose reverting cures a test, in about log2(n) trials for each part.

const MOST_GUESSED_EDITS = 3;
const MOST_TRIED_ALONE = 12;

type Cures<Part> = (reverted: Part[]) => Promise<boolean>;

/**
 * The edits to blame. `hunks` come likeliest first, and so do the edits of each. `hasFavourite` says that the first hunk
 * stands out. Undefined where reverting nothing that was tried cures the test.
 */
export async function findCause<Edit>(
  hunks: Edit[][],
  cures: Cures<Edit>,
  hasFavourite: boolean,
): Promise<Edit[] | undefined> {
  const [favourite = []] = hasFavourite ? hunks : [];
  const guesses = [
    ...favourite.slice(0, MOST_GUESSED_EDITS).map((edit) => [edit]),
    ...(hasFavourite ? [favourite] : []),
  ];
  const found = (await firstThatCures(guesses, cures)) ?? (await narrow(hunks, (some) => cures(some.flat())))?.flat();
  return found && ((await narrow(found, cures)) ?? found);
}

/** A part that is reverted on its own costs one trial, and no half of a pair, such as a renamed import, can spoil that. */
async function firstThatCures<Part>(guesses: Part[][], cures: Cures<Part>): Promise<Part[] | undefined> {
  for (const guess of guesses) if (await cures(guess)) return guess;
  return undefined;
}

/**
 * `parts` come likeliest first, and reverting all of them is taken to cure. Reverting half of a pair of hunks may break
 * the app outright, so a trial that fails proves little; what is returned was seen to cure. Undefined where nothing was.
 */
export async function narrow<Part>(parts: Part[], cures: Cures<Part>): Promise<Part[] | undefined> {
  let needed: Part[] = [];
  let rest = parts;
  do {
    // The shortest start of the rest that cures, together with what is known to be needed.
    let [low, high] = [0, rest.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (await cures([...needed, ...rest.slice(0, middle)])) high = middle;
      else low = middle;
    }
    const found = rest.slice(high - 1, high);
    // Half of a pair may have spoiled the trials so far, so a few parts are each tried alone.
    const others = needed.length === 0 && parts.length <= MOST_TRIED_ALONE ? parts : [];
    const alone = await firstThatCures([found, ...others.map((one) => [one])], cures);
    if (alone) return alone;
    if (high === rest.length && !(await cures([...needed, ...rest]))) return undefined;
    needed = [...needed, ...found];
    rest = rest.slice(0, high - 1);
  } while (rest.length > 0 && !(await cures(needed)));

  // A pair that only has to be reverted together may have come along, and hidden the cause between its halves.
  for (const [at, one] of needed.entries()) {
    for (const other of needed.length > 2 ? needed.slice(at + 1) : []) {
      const without = needed.filter((part) => part !== one && part !== other);
      if (await cures(without)) return narrow(without, cures);
    }
  }
  return needed;
}
