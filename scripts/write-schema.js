// Publishes the description that the configuration loader validates against. A test fails when the two differ.
import fs from "node:fs";
import { CONFIG_SCHEMA } from "../dist/src/project/config/schema.js";

const schema = { $schema: "http://json-schema.org/draft-07/schema#", ...CONFIG_SCHEMA };
fs.writeFileSync("schema.json", JSON.stringify(schema, undefined, 2));
