/** The places and names that test runners look for by default, and those that their helpers and mocks go by. */
const TEST_FILE = new RegExp(
  [
    "(^|/)(tests?|e2e|cypress|playwright|mocks|test-?utils|__tests__|__mocks__)/",
    "[.-](test|spec|cy|stories|mock)\\.\\w+$",
    "(^|[/.])(test-?(utils|helpers?|setup)|setup-?tests?)\\.\\w+$",
  ].join("|"),
  "i",
);

/** Whether a file serves only tests. The path is relative to the project, whose own folder may have any name. */
export function isTestFile(path: string): boolean {
  return TEST_FILE.test(path);
}

/** Whether a file is a test, or the settings of a tool, such as `vitest.config.ts`. */
export function isForDevelopment(path: string): boolean {
  return isTestFile(path) || /\.(config|conf|setup|workspace)(\.\w+)+$/.test(path);
}
