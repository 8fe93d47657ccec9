import fs from "node:fs";
import path from "node:path";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { REASONS, TRANSFORMS } from "../../transforms/catalogue.js";
import { COVARIANT_TYPES, EXEMPTIONS } from "../../transforms/standard-library.js";
import { dottedName, forEachDescendant } from "../../transforms/syntax.js";
import { REPOSITORY } from "../support/project.js";

const read = (file: string) => fs.readFileSync(path.join(REPOSITORY, file), "utf8");

test("the docs explain every reason", () => {
  const pages = [...Object.values(TRANSFORMS).map(({ page }) => page), "docs/cli.md"].map(read).join("");
  expect(Object.keys(REASONS).filter((reason) => !pages.includes(`| \`${reason}\``))).toEqual([]);
});

test("every name in the standard library's exemptions is still declared there", () => {
  const folder = "node_modules/typescript/lib";
  const declared = new Set();
  for (const file of fs.readdirSync(path.join(REPOSITORY, folder)).filter((name) => name.startsWith("lib.es"))) {
    const source = ts.createSourceFile(file, read(`${folder}/${file}`), ts.ScriptTarget.Latest, true);
    forEachDescendant(source, (node) => declared.add(dottedName(node)));
  }
  const names = [...COVARIANT_TYPES, ...EXEMPTIONS.flatMap((exemption) => exemption.names)];
  expect(names.filter((name) => !declared.has(name))).toEqual([]);
});
