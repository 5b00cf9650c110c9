// Backtracking that never visits a branch twice at one position. It tries paths in the native
// engine's order, so its captures are the same, and its time is linear in the input's length.
import { CharSet, NO_CHARS } from './charset.js';
import { FAIL, Op, UNBOUNDED, type Lookaround, type Program, type Step } from './program.js';

const LONGEST_RESCANNED = 12;

// Scratch space for all programs: a match runs no foreign code, so only a lookaround starts one inside another.
/** One bit for each branch and position. For a run, the position is where the run is left. */
let visited = new Int32Array(256);
/** For each counted run, the start and end of a stretch known to hold only its one-unit characters. */
let stretches = new Int32Array(64);
/** What to try after a failure, three numbers each: [step, position, lowest position] or [~slot, value, 0]. */
let stack = new Int32Array(3 * 256);
/** The same three for lookarounds, one set for each level that is not in use. */
const spare: Int32Array<ArrayBuffer>[][] = [];

/**
 * Whether the program matches exactly `text.slice(from, to)`; assertions see `text` from `start` to `end`.
 * If so, its captures' bounds are in `slots`, starting at `firstSlot`, with -1 for unset ones.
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
        // A lazy loop goes on at once where what follows it cannot start.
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

/** Its body has no captures, so `slots` stay as they are. */
function looks(look: Lookaround, text: string, at: number, slots: Int32Array, start: number, end: number): boolean {
  const { program, reach, behind, negated } = look;
  let edge = behind ? Math.max(start, at - reach) : Math.min(end, at + reach);
  if (splitsPair(text, edge)) edge += behind ? -1 : 1;
  const outer = [visited, stretches, stack];
  [visited, stretches, stack] = spare.pop() ?? outer.map(() => new Int32Array(3 * 16));
  const found = matches(program, text, Math.min(at, edge), Math.max(at, edge), slots, 0, start, end);
  spare.push([visited, stretches, stack]);
  [visited, stretches, stack] = outer;
  return found !== negated;
}

function reset(branchCount: number, stride: number): void {
  const words = branchCount * stride;
  if (words > visited.length) visited = new Int32Array(words);
  // For the usual handful of words, a loop beats the call.
  else if (words > 32) visited.fill(0, 0, words);
  else for (let word = 0; word < words; word++) visited[word] = 0;
  if (2 * branchCount > stretches.length) stretches = new Int32Array(2 * branchCount);
  for (let branch = 0; branch < branchCount; branch++) stretches[2 * branch + 1] = -1;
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

/** Marks the bit, and tells whether this is the first visit. */
function visit(row: number, bit: number): boolean {
  const word = visited[row + (bit >> 5)];
  visited[row + (bit >> 5)] = word | (1 << bit);
  return (word & (1 << bit)) === 0;
}

/** The run's highest exit from `at` down that is new and might lead on; below `lowest` if there is none. Marks those it passes. */
function takeExit({ follower }: Step, text: string, from: number, row: number, at: number, lowest: number): number {
  const bits = visited;
  while (at >= lowest) {
    const bit = at - from;
    const word = bits[row + (bit >> 5)];
    if (word & (1 << bit)) {
      // Past every marked bit below it in this word.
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

/** The position after one character of the set, or -1. */
function pass(set: CharSet, text: string, at: number): number {
  const unit = text.charCodeAt(at);
  const code = unit < 0xd800 ? unit : (text.codePointAt(at) as number);
  return set.has(code) ? at + (code > 0xffff ? 2 : 1) : -1;
}

/** The position after up to `count` characters of the run; -1 if `all` are required and some are missing. */
function skip(run: Step, text: string, at: number, to: number, count: number, all: boolean): number {
  if (count > LONGEST_RESCANNED) return skipMany(run, text, at, to, count, all);
  for (; count > 0; count--) {
    const next = at < to ? pass(run.set, text, at) : -1;
    if (next < 0) return all ? -1 : at;
    at = next;
  }
  return at;
}

/** The same, but a run that is entered again and again does not read the same characters each time. */
function skipMany({ set, branch }: Step, text: string, at: number, to: number, count: number, all: boolean): number {
  const known = 2 * branch;
  let stretchStart = at;
  while (count > 0 && at < to) {
    if (at >= stretches[known] && at < stretches[known + 1]) {
      const jump = Math.min(count, stretches[known + 1] - at);
      at += jump;
      count -= jump;
      continue;
    }
    const next = pass(set, text, at);
    if (next < 0) break;
    if (next - at > 1) stretchStart = next;
    at = next;
    count--;
  }
  const joins = stretchStart <= stretches[known + 1] && at >= stretches[known];
  stretches[known] = joins ? Math.min(stretchStart, stretches[known]) : stretchStart;
  stretches[known + 1] = joins ? Math.max(at, stretches[known + 1]) : at;
  return all && count > 0 ? -1 : at;
}

/** The end of an unbounded run, or its first visited exit: those beyond that were all tried before. */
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
