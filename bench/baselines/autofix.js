// The nearest existing tool: a lint rule that turns methods into properties, unverified. The fixed text is not written.
import console from "node:console";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";

const linter = new Linter();
const config = {
  files: ["**/*.{ts,mts,cts}"],
  languageOptions: { parser: tseslint.parser },
  linterOptions: { noInlineConfig: true },
  plugins: { "@typescript-eslint": tseslint.plugin },
  rules: { "@typescript-eslint/method-signature-style": ["error", "property"] },
};

let [fixed, unparsed] = [0, 0];
for (const file of JSON.parse(fs.readFileSync(process.argv[2], "utf8"))) {
  // ESLint would ignore a path in node_modules.
  const result = linter.verifyAndFix(fs.readFileSync(file, "utf8"), config, { filename: path.basename(file) });
  if (result.fixed) fixed += 1;
  if (result.messages.some(({ fatal }) => fatal)) unparsed += 1;
}
console.log(`${fixed} files fixed, ${unparsed} with a syntax error`);
