// A tree as an automaton with ordered branches.
//
// What a step can still match depends only on the step and the position, and no cycle of steps
// consumes nothing. JavaScript has two rules that look further back: an optional iteration must
// consume something, and `^` holds only while nothing was consumed. Both are compiled away by
// giving each node two continuations, one for when it matched nothing and one for when it did not.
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
  /** Consumes from `min` to `max` characters of `set`, most first. */
  Run,
  /** Tries `next`, then `other`. In a lazy loop over one class, that class is `set`. */
  Split,
  /** Goes to the step that `targets` has for the next character, without consuming it. */
  Switch,
  /** Records the position in capture slot `min`. */
  Save,
  /** Forgets the capture slots from `min` up to, but not including, `max`. */
  Clear,
  End,
  /** Holds between a character of `set` and one outside it. */
  Boundary,
  NoBoundary,
  /** Holds where `text` does not come next. */
  Unless,
  /** Holds where `look` does. */
  Look,
}

export interface Lookaround {
  /** The body with any text after it or, for a lookbehind, before it. */
  readonly program: Program;
  /** How far from the position the body can get, in UTF-16 units. */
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
  /** Numbers the steps that branch (`Split` and `Run`), for the matcher's record of visits. */
  readonly branch: number;
  /** The UTF-16 unit that must come next once the step is done, or -1 if that is not known. */
  follower: number;
  readonly targets: ReadonlyMap<number, number> | undefined;
  readonly look: Lookaround | undefined;
}

/** In place of `Infinity`, so that every field of a step is a small integer. */
export const UNBOUNDED = 2 ** 31 - 1;

export interface Program {
  readonly steps: readonly Step[];
  readonly start: number;
  /** Two for each capture: its start and its end. */
  readonly slotCount: number;
  readonly branchCount: number;
}

export const FAIL = 0;
const ACCEPT = 1;

/** Where a node stands: what follows it, and what came before. */
interface Place {
  readonly ifEmpty: number;
  readonly ifConsumed: number;
  /** Nothing was consumed since the scope began. */
  readonly atStart: boolean;
  /** The slot of the node's first capture. */
  readonly slot: number;
}

/** The tree must not need the native engine. */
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
  // Equal work is shared; otherwise the two continuations would double the program at each level.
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

  /** A choice of words as a tree. Order matters only where one word starts another. */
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

  /** The place just before something that `enter` compiles at `place`. */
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

    // Each iteration starts with the body's captures unset.
    const lastSlot = place.slot + slotsIn(node);
    const iteration = (at: Place): number => {
      const next = this.node(node.body, at);
      return lastSlot > place.slot && max > 1 ? this.#step(Op.Clear, { min: place.slot, max: lastSlot, next }) : next;
    };
    const branches = (then: number, exit: number, atStart: boolean): Partial<Step> => {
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
