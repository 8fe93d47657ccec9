/** What `explain` says about an error that a transform causes. */
export interface Advice {
  /** Why the original declaration could lead to a crash. */
  why: string;
  fix: string;
}

/** How the code with the error uses the rewritten declaration. */
export interface Use {
  /** It declares a member in a subclass, and no parameter is at fault. */
  isOverride: boolean;
  /** It leaves out a type argument. */
  isTypeArgument: boolean;
  /** It is given the value as a parameter of a function of its own. */
  isParameter: boolean;
}

/** What every transform's `about.ts` holds. Reports read it, so it must not load the compiler. */
export interface About {
  summary: string;
  page: string;
  /** Whether it changes which values a type has, or only which functions may implement a member. */
  restricts: "values" | "implementations";
  /** Settings besides `true` and `false`, each with a description. */
  modes?: Record<string, string>;
  /** The mode that `adopt` tries before `keep`, where no mark can settle an error. */
  milderMode?: string;
  /** Why it leaves a site alone. */
  reasons: Record<string, string>;
  /** Gives `undefined` if the code relies on the declaration's form, and reads nothing unchecked. */
  advise: (use: Use) => Advice | undefined;
}
