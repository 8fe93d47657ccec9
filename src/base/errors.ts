/** A failure that the user can act on. The command line prints its message as one line, with no stack, and exits 2. */
export class UserError extends Error {
  override readonly name = "UserError";

  /**
   * @param problem What went wrong, naming the file and the cause.
   * @param nextStep What to do about it.
   */
  constructor(problem: string, nextStep: string, options?: ErrorOptions) {
    super(`${problem} ${nextStep}`, options);
  }
}
