// Our own regex matcher, which runs the programs compiled by `program.ts`. It backtracks, but never tries the same
// branch twice at one position, so its time is linear in the text's length. It tries alternatives in the same order as
// JavaScript's `RegExp`, so it gives the same captures.
import { CharSet, NO_CHARS } from './charset.js';
import { FAIL, Op, UNBOUNDED, type Lookaround, type Program, type Step } from './program.js';

const LONGEST_RESCANNED = 12;

// To avoid allocation, all calls of `matches` share the arrays below. Sharing is safe as long as one match does not
// start in the middle of another. That happens only to test a lookaround, and `looks` then swaps in spare arrays.
/**
 * Records which steps the matcher has already tried at which positions in the text, so that it never repeats a failed
 * attempt. Each step that can backtrack has one bit for each position. For a greedy repeat such as `[a-z]+`, a set bit
 * means that the matcher has tried to end the repeat at that position.
 */
let visited = new Int32Array(256);
/**
 * A cache for repeats with a large count, such as `[a-z]{1,1000}`. For each one, it holds the start and end of one
 * range of text that is known to match. After backtracking, the repeat jumps over that range without rescanning it.
 */
let scanned = new Int32Array(64);
/**
 * The stack of things to do when a step fails and the matcher must backtrack. Each item is three numbers:
 * - `[step, position, -1]` means: try `step` at `position` in the text.
 * - `[step, position, lowest]` means: `step` is a greedy repeat; try ending it at `position`, then at each earlier
 *   position down to `lowest`.
 * - `[~index, value, 0]` means: undo a capture, by putting `value` back at `index` in the array of captures.
 */
let stack = new Int32Array(3 * 256);
/**
 * Spare copies of the matcher's three working arrays (`visited`, `scanned` and `stack`). Testing a lookaround starts
 * a second match in the middle of the first. The second match borrows these, to leave the first one's arrays intact.
 */
const spare: Int32Array<ArrayBuffer>[][] = [];

/**
 * Returns true if the compiled regex matches all of `text.slice(from, to)`. Assertions can see the text around that
 * slice. For example, `\d+(?=/)` matches the slice `12` of `item/12/`, because the lookahead sees the final `/`.
 *
 * @param slots Receives the start and end of each capture, or -1 for an unset capture.
 * @param firstSlot The index in `slots` at which to write the first capture.
 * @param start Lookbehinds and `\b` cannot see any text before this position.
 * @param end Lookaheads and `\b` cannot see any text after this position, and `$` matches here.
 */
export function matches(
  program: Program,
  text: string,
  from: number,
  to: number,
  slots: Int32Array,
  firstSlot: number,
  start = 0,
  end = text.length,
): boolean {
  const { steps, branchCount } = program;
  const stride = ((to - from) >> 5) + 1;
  reset(branchCount, stride);
  for (let slot = 0; slot < program.slotCount; slot++) slots[firstSlot + slot] = -1;

  let index = program.start;
  let at = from;
  let top = 0;
  for (;;) {
    const step = steps[index];
    let holds = true;
    switch (step.op) {
      case Op.Accept:
        if (at === to) return true;
        holds = false;
        break;
      case Op.Text:
        holds = at + step.text.length <= to && comesNext(step.text, text, at);
        at += step.text.length;
        break;
      case Op.Char:
        at = at < to ? pass(step.set, text, at) : -1;
        holds = at >= 0;
        break;
      case Op.Split:
        holds = visit(step.branch * stride, at - from);
        // As a shortcut, a lazy repeat jumps ahead to the next place where the text after it could start. For example,
        // `.*?/` jumps to the next `/`.
        if (step.set !== NO_CHARS && step.follower >= 0) {
          while (holds && at < to && text.charCodeAt(at) !== step.follower) {
            at = pass(step.set, text, at);
            holds = at >= 0 && visit(step.branch * stride, at - from);
          }
        }
        if (holds) top = push(top, step.other, at, -1);
        break;
      case Op.Switch:
        index = (at < to && step.targets?.get(text.codePointAt(at) as number)) || FAIL;
        continue;
      case Op.Run: {
        const row = step.branch * stride;
        const lowest = skip(step, text, at, to, step.min, true);
        holds = lowest >= 0;
        if (!holds) break;
        const highest =
          step.max === UNBOUNDED
            ? skipUnvisited(step, text, lowest, from, to, row)
            : skip(step, text, lowest, to, step.max - step.min, false);
        at = takeExit(step, text, from, row, highest, lowest);
        holds = at >= lowest;
        if (at > lowest) top = push(top, index, at - 1, lowest);
        break;
      }
      case Op.Save:
        top = push(top, ~(firstSlot + step.min), slots[firstSlot + step.min], 0);
        slots[firstSlot + step.min] = at;
        break;
      case Op.Clear:
        for (let slot = firstSlot + step.min; slot < firstSlot + step.max; slot++) {
          top = push(top, ~slot, slots[slot], 0);
          slots[slot] = -1;
        }
        break;
      case Op.End:
        holds = at === end;
        break;
      case Op.Boundary:
        holds = isBoundary(step.set, text, at, start, end);
        break;
      case Op.NoBoundary:
        holds = !isBoundary(step.set, text, at, start, end);
        break;
      case Op.Unless:
        holds = at + step.text.length > end || !comesNext(step.text, text, at);
        break;
      case Op.Look:
        holds = looks(step.look as Lookaround, text, at, slots, start, end);
        break;
      case Op.Fail:
        holds = false;
        break;
    }
    index = step.next;

    while (!holds) {
      if (top === 0) return false;
      top -= 3;
      index = stack[top];
      at = stack[top + 1];
      const lowest = stack[top + 2];
      if (index < 0) {
        slots[~index] = at;
      } else if (lowest < 0) {
        holds = true;
      } else {
        const run = steps[index];
        at = takeExit(run, text, from, run.branch * stride, at, lowest);
        holds = at >= lowest;
        if (at > lowest) top = push(top, index, at - 1, lowest);
        index = run.next;
      }
    }
  }
}

/**
 * Returns true if a lookahead or lookbehind succeeds at position `at`, by running its regex as a separate match.
 * Nothing is written to `slots`, because a compiled lookaround has no capturing groups.
 */
function looks(look: Lookaround, text: string, at: number, slots: Int32Array, start: number, end: number): boolean {
  const { program, reach, behind, negated } = look;
  let edge = behind ? Math.max(start, at - reach) : Math.min(end, at + reach);
  if (splitsPair(text, edge)) edge += behind ? -1 : 1;
  const outer = [visited, scanned, stack];
  [visited, scanned, stack] = spare.pop() ?? outer.map(() => new Int32Array(3 * 16));
  const found = matches(program, text, Math.min(at, edge), Math.max(at, edge), slots, 0, start, end);
  spare.push([visited, scanned, stack]);
  [visited, scanned, stack] = outer;
  return found !== negated;
}

function reset(branchCount: number, stride: number): void {
  const words = branchCount * stride;
  if (words > visited.length) visited = new Int32Array(words);
  // `fill` is slower than a loop for a few elements, which is the usual case.
  else if (words > 32) visited.fill(0, 0, words);
  else for (let word = 0; word < words; word++) visited[word] = 0;
  if (2 * branchCount > scanned.length) scanned = new Int32Array(2 * branchCount);
  for (let branch = 0; branch < branchCount; branch++) scanned[2 * branch + 1] = -1;
}

function push(top: number, first: number, second: number, third: number): number {
  if (top === stack.length) {
    const larger = new Int32Array(2 * top);
    larger.set(stack);
    stack = larger;
  }
  stack[top] = first;
  stack[top + 1] = second;
  stack[top + 2] = third;
  return top + 3;
}

/**
 * Records that the matcher has tried a regex step at one position in the text. Returns false if it already had.
 *
 * @param row The index in the bitmap `visited` at which this step's bits begin.
 * @param bit The position in the text, counted from the start of the match.
 */
function visit(row: number, bit: number): boolean {
  const word = visited[row + (bit >> 5)];
  visited[row + (bit >> 5)] = word | (1 << bit);
  return (word & (1 << bit)) === 0;
}

/**
 * Picks the next position at which a greedy repeat such as `[a-z]+` should try to end, and marks it as tried. A greedy
 * repeat prefers its longest match, so the search runs backwards from `at` to `lowest`. Returns a number below `lowest`
 * if no position is left to try.
 */
function takeExit({ follower }: Step, text: string, from: number, row: number, at: number, lowest: number): number {
  const bits = visited;
  while (at >= lowest) {
    const bit = at - from;
    const word = bits[row + (bit >> 5)];
    if (word & (1 << bit)) {
      // This position was already tried. Jump back over all the consecutive tried positions, up to 32 at once.
      at -= Math.min((bit & 31) + 1, Math.clz32(~word << (31 - (bit & 31))));
      continue;
    }
    bits[row + (bit >> 5)] = word | (1 << bit);
    const unit = at < text.length ? text.charCodeAt(at) : -1;
    if (follower >= 0 ? unit === follower : (unit & 0xfc00) !== 0xdc00 || !splitsPair(text, at)) break;
    at--;
  }
  return at;
}

/** Consumes the character at `at` and returns the position after it, or returns -1 if it is not in `set`. */
function pass(set: CharSet, text: string, at: number): number {
  const unit = text.charCodeAt(at);
  const code = unit < 0xd800 ? unit : (text.codePointAt(at) as number);
  return set.has(code) ? at + (code > 0xffff ? 2 : 1) : -1;
}

/**
 * Consumes up to `count` characters of the class `run.set`, starting at `at`, and returns the position after them. If
 * `all` is true, exactly `count` characters are required, and the result is -1 if fewer match.
 */
function skip(run: Step, text: string, at: number, to: number, count: number, all: boolean): number {
  if (count > LONGEST_RESCANNED) return skipMany(run, text, at, to, count, all);
  for (; count > 0; count--) {
    const next = at < to ? pass(run.set, text, at) : -1;
    if (next < 0) return all ? -1 : at;
    at = next;
  }
  return at;
}

/**
 * Consumes up to `count` characters of a repeat with a large count, such as `[a-z]{1000}`, and returns the new
 * position. The scanned range is cached, so that backtracking does not scan the same characters again.
 */
function skipMany({ set, branch }: Step, text: string, at: number, to: number, count: number, all: boolean): number {
  const known = 2 * branch;
  let scanStart = at;
  while (count > 0 && at < to) {
    if (at >= scanned[known] && at < scanned[known + 1]) {
      const jump = Math.min(count, scanned[known + 1] - at);
      at += jump;
      count -= jump;
      continue;
    }
    const next = pass(set, text, at);
    if (next < 0) break;
    if (next - at > 1) scanStart = next;
    at = next;
    count--;
  }
  const joins = scanStart <= scanned[known + 1] && at >= scanned[known];
  scanned[known] = joins ? Math.min(scanStart, scanned[known]) : scanStart;
  scanned[known + 1] = joins ? Math.max(at, scanned[known + 1]) : at;
  return all && count > 0 ? -1 : at;
}

/**
 * Consumes as many characters as possible for an unbounded repeat such as `[a-z]+`, and returns the position reached.
 *
 * Backtracking can start the same repeat several times, from different positions. The scan stops early if it reaches a
 * position that an earlier attempt has marked in `visited`. That attempt has already tried every end position from
 * there on, and they all failed.
 */
function skipUnvisited({ set }: Step, text: string, at: number, from: number, to: number, row: number): number {
  const bits = visited;
  while (at < to && (bits[row + ((at - from) >> 5)] & (1 << (at - from))) === 0) {
    const next = pass(set, text, at);
    if (next < 0) break;
    at = next;
  }
  return at;
}

function comesNext(expected: string, text: string, at: number): boolean {
  for (let offset = 0; offset < expected.length; offset++) {
    if (expected.charCodeAt(offset) !== text.charCodeAt(at + offset)) return false;
  }
  return true;
}

function splitsPair(text: string, at: number): boolean {
  return at > 0 && (text.codePointAt(at - 1) as number) > 0xffff;
}

function isBoundary(word: CharSet, text: string, at: number, start: number, end: number): boolean {
  const follows = at > start && pass(word, text, splitsPair(text, at - 1) ? at - 2 : at - 1) >= 0;
  return follows !== (at < end && pass(word, text, at) >= 0);
}
