// Declares `runtime-text.js`, which the build generates (see `build/runtime-text.ts`). That file has the compiled code
// of `runtime/` as strings, to be pasted into the generated browser module. `Function.toString()` would not be safe for
// this, because a bundler may rewrite functions, whereas it leaves strings alone.

/**
 * The name of a file in `runtime/features/`. Its code is added to the generated browser module only if the routes need
 * it.
 */
export type Feature = 'apps' | 'choices' | 'defaults' | 'hosts' | 'languages' | 'optionals';

/** The source code that is part of every generated browser module, whatever its routes are. */
export declare const CORE: string;

/**
 * For each optional feature, its source code and the names of the functions that it exports. The generated browser
 * module adds those functions to its `table` object, where the rest of its code looks for them.
 */
export declare const FEATURES: Readonly<Record<Feature, { readonly code: string; readonly names: readonly string[] }>>;
