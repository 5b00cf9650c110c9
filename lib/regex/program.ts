// Compiles a regex tree into a "program" for the matcher in `match.ts`. A program is a graph of small steps, such as
// "consume this text" or "try this step, or else that one".
//
// The matcher remembers where a step has failed, and does not try it again at that position in the text. That is safe
// only if a step always gives the same result at the same position. So there is no step for a backreference such as
// `\1`, whose result depends on what its group captured.
import { capturesIn, isRun, maxLength, minLength } from './analyze.js';
import { CharSet, codeOf, NO_CHARS } from './charset.js';
import { groupBy, remember } from '../maps.js';
import { anyText, sequence, type Node, type Repeat } from './tree.js';

export const enum Op {
  Fail,
  Accept,
  /** Consumes `text`. */
  Text,
  /** Consumes one character of `set`. */
  Char,
  /** Consumes from `min` to `max` characters of `set`, trying the longest first. */
  Run,
  /** Tries the step `next`, and if that fails the step `other`. Alternatives and loops are built from this step. */
  Split,
  /** Picks the next step by looking up the next character in the map `targets`. The character is not consumed. */
  Switch,
  /**
   * Records the current position as the start or end of a capture. `min` is the index to write in the captures array.
   */
  Save,
  /** Unsets the entries of the captures array from index `min` to `max - 1`. */
  Clear,
  End,
  /** Succeeds at a word boundary: between a character of `set` and one outside it. */
  Boundary,
  NoBoundary,
  /** Succeeds if `text` does not come next. */
  Unless,
  /** Tests the lookahead or lookbehind that the step's `look` field holds. */
  Look,
}

export interface Lookaround {
  /**
   * The regex inside the lookaround, compiled for our matcher. That matcher only tests whether a whole text matches, so
   * the regex is padded with `.*`: `(?=abc)` is compiled as `abc.*`, and `(?<=abc)` as `.*abc`.
   */
  readonly program: Program;
  /** The greatest length of text that the regex inside the lookaround can match, in UTF-16 units. */
  readonly reach: number;
  readonly behind: boolean;
  readonly negated: boolean;
}

export interface Step {
  readonly op: Op;
  next: number;
  other: number;
  readonly text: string;
  set: CharSet;
  readonly min: number;
  readonly max: number;
  /**
   * The steps that can backtrack (`Split` and `Run`) are numbered from 0, so that the matcher can record where it has
   * tried each one. This is the step's number, or -1 for any other kind of step.
   */
  readonly branch: number;
  /**
   * The UTF-16 unit that must come right after this step, or -1 if none is known. In `[a-z]+/edit`, the follower of
   * `[a-z]+` is `/`. To save time, the matcher tries to end the repeat only before a `/`.
   */
  follower: number;
  readonly targets: ReadonlyMap<number, number> | undefined;
  readonly look: Lookaround | undefined;
}

/** Stands for `Infinity` in a step's `max`, so that the JavaScript engine can store the field as a small integer. */
export const UNBOUNDED = 2 ** 31 - 1;

export interface Program {
  readonly steps: readonly Step[];
  readonly start: number;
  /** The length of the array that receives a match's captures: two numbers, a start and an end, for each capture. */
  readonly slotCount: number;
  readonly branchCount: number;
}

export const FAIL = 0;
const ACCEPT = 1;

/**
 * Tells the compiler where to continue after one piece of a regex. The numbers are indexes of compiled steps: `ifEmpty`
 * is used if the piece matched no text, and `ifConsumed` if it matched some.
 *
 * The two differ only if a `^` follows, as in `a?^b`, because `^` fails once any text has been consumed.
 */
interface Place {
  readonly ifEmpty: number;
  readonly ifConsumed: number;
  /** True if no text has been consumed before this node, so that a `^` would match here. */
  readonly atStart: boolean;
  /** Where the node's first capture goes in the array of captures, which holds `[start, end, start, end, …]`. */
  readonly slot: number;
}

/**
 * Compiles a regex tree into steps for our matcher. The caller must first check that `needsNativeEngine` is false for
 * the tree, because backreferences and some lookarounds cannot be compiled.
 */
export function compile(tree: Node, atStart = true): Program {
  const compiler = new Compiler();
  const start = compiler.node(tree, { ifEmpty: ACCEPT, ifConsumed: ACCEPT, atStart, slot: 0 });
  return { steps: compiler.steps, start, slotCount: slotsIn(tree), branchCount: compiler.branchCount };
}

function slotsIn(node: Node): number {
  return 2 * capturesIn(node).length;
}

class Compiler {
  readonly steps: Step[] = [];
  branchCount = 0;
  // Caches the steps compiled for each node, so that identical steps are shared. `#before` compiles each node of a
  // sequence twice, so without this cache the work would double at each level of nesting.
  readonly #known = new Map<Node | Op, Map<string, number>>();

  constructor() {
    this.#add(Op.Fail, {});
    this.#add(Op.Accept, {});
  }

  #add(op: Op, fields: Partial<Step>): number {
    const { next = FAIL, other = FAIL, text = '', set = NO_CHARS, targets, look } = fields;
    const min = (fields.min ?? 0) | 0;
    const max = Math.min(fields.max ?? 0, UNBOUNDED) | 0;
    const branch = op === Op.Split || op === Op.Run ? this.branchCount++ : -1;
    const follower = this.#firstUnit(next);
    return this.steps.push({ op, next, other, text, set, min, max, branch, follower, targets, look }) - 1;
  }

  #firstUnit(index: number): number {
    const step = this.steps.at(index);
    return step?.op === Op.Text ? step.text.charCodeAt(0) : step?.op === Op.Save ? step.follower : -1;
  }

  #once(owner: Node | Op, key: string, make: () => number): number {
    return remember(
      remember(this.#known, owner, () => new Map()),
      key,
      make,
    );
  }

  #step(op: Op, fields: Partial<Step>): number {
    const { next, other, min, max, text, set } = fields;
    if (op === Op.Split && other === FAIL) return next as number;
    if (next === FAIL) return other ?? FAIL;
    return this.#once(op, [next, other, min, max, set?.key, text].join(' '), () => this.#add(op, fields));
  }

  node(node: Node, place: Place): number {
    const { ifConsumed, atStart, slot } = place;
    const ifEmpty = minLength(node) > 0 ? ifConsumed : place.ifEmpty;
    return this.#once(node, [ifEmpty, ifConsumed, atStart, slot].join(), () =>
      this.#compile(node, { ...place, ifEmpty }),
    );
  }

  #compile(node: Node, place: Place): number {
    const { ifEmpty, ifConsumed, slot } = place;
    switch (node.type) {
      case 'text':
        return this.#step(Op.Text, { text: node.text, next: ifConsumed });
      case 'chars':
        return this.#step(Op.Char, { set: node.set, next: ifConsumed });
      case 'start':
        return place.atStart ? ifEmpty : FAIL;
      case 'end':
        return this.#step(Op.End, { next: ifEmpty });
      case 'boundary':
        return this.#step(node.negated ? Op.NoBoundary : Op.Boundary, { set: node.word.set, next: ifEmpty });
      case 'unless':
        return this.#step(Op.Unless, { text: node.text, next: ifEmpty });
      case 'look': {
        const { body, behind, negated } = node;
        const program = compile(sequence(behind ? [anyText(), body] : [body, anyText()]), place.atStart);
        return this.#add(Op.Look, { look: { program, reach: maxLength(body), behind, negated }, next: ifEmpty });
      }
      case 'scope':
        return this.node(node.body, { ...place, atStart: true, slot: slot + 2 });
      case 'repeat':
        return this.#repeat(node, place);
      case 'group': {
        const close = (next: number): number => this.#step(Op.Save, { min: slot + 1, next });
        const inside = { ...place, ifEmpty: close(ifEmpty), ifConsumed: close(ifConsumed), slot: slot + 2 };
        return this.#step(Op.Save, { min: slot, next: this.node(node.body, inside) });
      }
      case 'sequence': {
        let rest = { ...place, slot: slot + slotsIn(node) };
        for (const item of node.items.toReversed()) {
          rest = this.#before({ ...rest, slot: rest.slot - slotsIn(item) }, (at) => this.node(item, at));
        }
        return rest.ifEmpty;
      }
      case 'choice': {
        const words = node.options.flatMap((option) => (option.type === 'text' ? option.text : []));
        if (words.length === node.options.length) return this.#words(words, ifConsumed);
        let optionSlot = slot + slotsIn(node);
        return node.options.reduceRight((other, option) => {
          optionSlot -= slotsIn(option);
          return this.#step(Op.Split, { next: this.node(option, { ...place, slot: optionSlot }), other });
        }, FAIL);
      }
      default:
        throw new TypeError(`only the native engine can match a ${node.type}`);
    }
  }

  /**
   * Compiles a choice of literal words, such as `cat|car|dog`, into a trie, so that the matcher need not try each word
   * in turn. If one word is a prefix of another, as in `a|ab`, the word written first is still tried first.
   */
  #words(words: readonly string[], next: number): number {
    if (words.length < 2) {
      return words[0] ? this.#step(Op.Text, { text: words[0], next }) : words.length > 0 ? next : FAIL;
    }
    const empty = words.indexOf('');
    if (empty >= 0) {
      const later = this.#step(Op.Split, { next, other: this.#words(words.slice(empty).filter(Boolean), next) });
      return this.#step(Op.Split, { next: this.#words(words.slice(0, empty), next), other: later });
    }
    const targets = new Map<number, number>();
    for (const [code, alike] of groupBy(words, codeOf)) {
      let text = '';
      for (const char of alike[0]) {
        if (!alike.every((word) => word.startsWith(char, text.length))) break;
        text += char;
      }
      const ends = alike.map((word) => word.slice(text.length));
      targets.set(code, this.#step(Op.Text, { text, next: this.#words(ends, next) }));
    }
    return this.#add(Op.Switch, { targets });
  }

  /**
   * Sequences are compiled from right to left. This compiles one item with `enter`, and returns where the item to its
   * left must continue. The item is compiled twice, because a `^` in it matches only if nothing has been consumed yet.
   */
  #before(place: Place, enter: (place: Place) => number): Place {
    return {
      ...place,
      ifEmpty: enter(place),
      ifConsumed: enter({ ...place, ifEmpty: place.ifConsumed, atStart: false }),
    };
  }

  #repeat(node: Repeat, place: Place): number {
    const { min, max } = node;
    if (max === 0) return place.ifEmpty;
    if (isRun(node)) {
      const run = { set: node.body.set, min, max, next: place.ifConsumed };
      if (place.ifEmpty === place.ifConsumed) return this.#step(Op.Run, run);
      return this.#step(Op.Split, { next: this.#step(Op.Run, { ...run, min: 1 }), other: place.ifEmpty });
    }

    // As in JavaScript, each iteration of a loop first unsets the captures inside the loop. For example, after
    // `(?:(a)|b)+` matches `ab`, group 1 is unset, because the last iteration matched `b`.
    const lastSlot = place.slot + slotsIn(node);
    const iteration = (at: Place): number => {
      const next = this.node(node.body, at);
      return lastSlot > place.slot && max > 1 ? this.#step(Op.Clear, { min: place.slot, max: lastSlot, next }) : next;
    };
    const branches = (then: number, exit: number, atStart: boolean): Partial<Step> => {
      // An optional iteration must not match the empty string, or a loop such as `(a?)*` would never end.
      const again = iteration({ ...place, ifEmpty: FAIL, ifConsumed: then, atStart });
      return node.lazy ? { next: exit, other: again } : { next: again, other: exit };
    };
    const optional = (then: number): Place => ({
      ...place,
      ifEmpty: this.#step(Op.Split, branches(then, place.ifEmpty, place.atStart)),
      ifConsumed: this.#step(Op.Split, branches(then, place.ifConsumed, false)),
    });

    let rest = place;
    if (max === Infinity) {
      const loop = this.#once(node, `loop ${place.ifConsumed} ${place.slot}`, () => {
        const split = this.#add(Op.Split, {});
        Object.assign(this.steps[split], branches(split, place.ifConsumed, false));
        // Lets the matcher run a lazy repeat faster. For `[a-z]*?/`, it can skip all the letters (`set`) up to the next
        // `/` (`follower`), without trying to end the repeat after each letter.
        if (node.lazy && node.body.type === 'chars') {
          this.steps[split].set = node.body.set;
          this.steps[split].follower = this.#firstUnit(place.ifConsumed);
        }
        return split;
      });
      const isPlain = place.ifEmpty === place.ifConsumed && !place.atStart;
      rest = { ...place, ifEmpty: isPlain ? loop : optional(loop).ifEmpty, ifConsumed: loop };
    } else {
      for (let count = min; count < max; count++) rest = optional(rest.ifConsumed);
    }
    for (let count = 0; count < min; count++) rest = this.#before(rest, iteration);
    return rest.ifEmpty;
  }
}
