/** The places and names that test runners look for by default, and those that their helpers and mocks go by. */
const TEST_FILE = new RegExp(
  [
    "(^|/)(tests?|e2e|cypress|playwright|mocks|test-?utils|__tests__|__mocks__)/",
    "[.-](test|spec|cy|stories|mock)\\.\\w+$",
    "(^|[/.])(test-?(utils|helpers?|setup)|setup-?tests?)\\.\\w+$",
  ].join("|"),
  "i",
);

/** The folders from which frameworks take their routes, with a `test` route below. */
const TEST_ROUTE = /(^|\/)(app|pages|routes|api)\/(.*\/)?(tests?\/|[^/.]+-test\.\w+$)/;

/** The path is relative to the project, whose own folder may have any name. */
export function isNamedLikeTest(path: string): boolean {
  return TEST_FILE.test(path);
}

/** Such as `vitest.config.ts`. */
export function isNamedLikeToolSettings(path: string): boolean {
  return /\.(config|conf|setup|workspace)(\.\w+)+$/.test(path);
}

/** Whether a file may be named like a test only because its URL is, as `app/api/test/route.ts` and `pages/ab-test.tsx` are. */
export function mayBeRoute(path: string): boolean {
  return TEST_ROUTE.test(path) && !/\.(test|spec|cy|stories|mock)\.\w+$/.test(path);
}
