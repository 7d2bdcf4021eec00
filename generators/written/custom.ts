// Carries the code that a user marked `// CUSTOM:` from one version of a test into the next.

const MARKER = /\/\/\s*CUSTOM\b/i;
const END = /^\s*\/\/\s*(END[ _-]CUSTOM|CUSTOM[ :_-]+END|\/CUSTOM)\b/i;

interface CustomBlock {
  lines: string[];
  /** The lines before it that are not the user's. */
  before: string[];
  isInTest: boolean;
}

/** Lines compare alike in any suite's quotes, semicolons and indentation. */
function bare(line: string): string {
  return line.replace(/['"`;\s]/g, '');
}

function depthOf(line: string): number {
  const code = line.replace(/(['"`])(?:\\.|(?!\1).)*\1|\/\/.*|\/(?![*\s])(?:\\.|[^/])+\//g, '');
  return (code.match(/[([{]/g)?.length ?? 0) - (code.match(/[)\]}]/g)?.length ?? 0);
}

/**
 * A block runs from its marker to `// END CUSTOM`, or else to the next line that proctor wrote. Where the earlier text
 * is not known (`isExact` is false), a comment after a blank line is taken for proctor's.
 */
function split(text: string, generated: string, isExact: boolean): { own: string[]; blocks: CustomBlock[] } {
  const known = new Set(generated.split('\n').map(bare).filter(Boolean));
  const lines = text.split(/\r?\n/);
  const [own, blocks]: [string[], CustomBlock[]] = [[], []];
  for (let at = 0; at < lines.length; at++) {
    const first = lines[at] as string;
    if (!MARKER.test(first.replace(/(['"`])(?:\\.|(?!\1).)*\1/g, '')) || known.has(bare(first))) {
      own.push(first);
      continue;
    }
    const next = lines.findIndex((line, index) => index > at && (END.test(line) || MARKER.test(line)));
    let end = next >= 0 && END.test(lines[next] as string) ? next + 1 : at + 1;
    let depth = depthOf(first);
    const isTrailing = !/^\s*\/\//.test(first);
    for (const isOpen = end === at + 1; isOpen && end < lines.length; end++) {
      const line = lines[end] as string;
      // The line right below a marker is the user's, even where proctor wrote its like elsewhere.
      const isFirst =
        end === at + 1 &&
        !isTrailing &&
        !/^\s*\/\//.test(line) &&
        lines.filter((one) => bare(one) === bare(line)).length >
          generated.split('\n').filter((one) => bare(one) === bare(line)).length;
      const startsAnew = !isExact && !lines[end - 1]?.trim() && /^\s*\/\//.test(line);
      if (
        depth <= 0 &&
        (isTrailing ||
          (known.has(bare(line)) && !isFirst) ||
          startsAnew ||
          MARKER.test(line) ||
          /^\s*[)\]}]/.test(line))
      )
        break;
      depth += depthOf(line);
    }
    while (!lines[end - 1]?.trim()) end--;
    const isInTest = own.reduce((sum, line) => sum + depthOf(line), 0) > 0;
    blocks.push({ lines: lines.slice(at, end), before: own.filter((line) => line.trim()), isInTest });
    at = end - 1;
  }
  return { own, blocks };
}

/** Whether the user has changed more than their marked code. */
export function hasOtherEdits(text: string, generated: string): boolean {
  return bare(split(text, generated, true).own.join('')) !== bare(generated);
}

/** `earlier` is what proctor wrote for `text`, where that is known. A block follows the step that it followed. */
export function withCustom(next: string, text: string, earlier: string | undefined): string {
  const { blocks } = split(text, earlier ?? next, earlier !== undefined);
  const lines = next.split('\n');
  const opening = lines.findIndex((line) => line.startsWith('test('));
  const closing = lines.indexOf('});', opening);
  const isStep = (line: string | undefined): boolean => /^\s+\/\/ /.test(line ?? '');
  const stepsOf = (some: string[]): number[] => some.flatMap((line, index) => (isStep(line) ? [index] : []));
  const steps = stepsOf(lines);
  const endOf = (step: number): number => {
    let end = steps.find((other) => other > step) ?? closing;
    while (!lines[end - 1]?.trim()) end--;
    return end;
  };
  const oldSteps = text.split(/\r?\n/).filter(isStep).map(bare);

  const placeOf = ({ before, isInTest, lines: own }: CustomBlock): number => {
    if (!isInTest) {
      const isAfter = before.some((line) => /^\s*test\(/.test(line));
      return isAfter
        ? lines.length - 1
        : /^\s*(import|const .*require\()/m.test(own.join('\n'))
          ? lines.indexOf('')
          : opening - 2;
    }
    const passed = stepsOf(before);
    for (const [back, at] of passed.toReversed().entries()) {
      const same = (line: string | undefined): boolean => bare(line ?? '') === bare(before[at] as string);
      const twins = steps.filter((index) => same(lines[index]));
      const step = twins[passed.filter((index) => index < at && same(before[index])).length];
      if (step === undefined) continue;
      // The steps between were reworded, so it goes past as many new ones.
      const reworded = steps.filter((index) => index > step).slice(0, back);
      const fresh = reworded.findIndex((index) => oldSteps.includes(bare(lines[index] as string)));
      if (back > 0) return endOf(reworded.slice(0, fresh < 0 ? back : fresh).at(-1) ?? step);
      const line = lines.findIndex(
        (one, index) => index >= step && index < endOf(step) && bare(one) === bare(before.at(-1) as string),
      );
      return line < 0 ? endOf(step) : line + 1;
    }
    const first = steps[Math.min(passed.length, steps.length) - 1];
    return first === undefined ? (steps[0] ?? closing) : endOf(first);
  };
  const placed = blocks.map((block) => ({
    at: placeOf(block),
    lines: block.isInTest || /import|require/.test(block.lines.join()) ? block.lines : ['', ...block.lines],
  }));
  return lines
    .flatMap((line, index) => [...placed.filter(({ at }) => at === index).flatMap((block) => block.lines), line])
    .join('\n');
}
