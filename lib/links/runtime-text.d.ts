// `build/runtime-text.ts` writes this module into `dist`, from the compiled files of `runtime/`. The code travels as
// strings because a bundler or transpiler may rewrite any function, but leaves a string as it is.

/** The files of `runtime/features/`. A generated module holds one only if its table needs it. */
export type Feature = 'apps' | 'choices' | 'defaults' | 'hosts' | 'languages' | 'optionals';

/** The code that every generated module holds. */
export declare const CORE: string;

/** Each feature's code, and the names of the functions that the core calls through the table. */
export declare const FEATURES: Readonly<Record<Feature, { readonly code: string; readonly names: readonly string[] }>>;
