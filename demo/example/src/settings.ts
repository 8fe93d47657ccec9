// So does this package's parser, and an `any` fits every type.
import { parse } from "yaml";

const settings: { version: string } = parse("version: 1.10");

console.log(settings.version.split("."));
