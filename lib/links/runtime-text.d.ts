// Declares `runtime-text.js`, which the build generates (see `build/runtime-text.ts`). That file holds the compiled
// code of `runtime/` as strings, which are pasted into the generated browser module. Getting the code from
// `Function.toString()` would be unsafe: a user's bundler may rewrite functions so that they no longer run when pasted.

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
