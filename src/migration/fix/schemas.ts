// Gives each named type one schema, in the file where it can be declared.
import { memoize } from "../../base/collections.js";
import type { Check } from "../../places/checks/checkable.js";
import type { Definitions, Reference, Shape } from "../../places/shapes/shape.js";
import type { Helper } from "./libraries/library.js";
import { quoted, schemaText, Unwritable, type Setting } from "./schema-text.js";
import type { SourceFile } from "./source-file.js";

/** What is known of the types of one home. */
export interface Knowledge {
  definitions: Definitions;
  /** Whether a module can be imported without bringing other code with it. */
  isLight: (file: string) => boolean;
}

interface Declared {
  name: string;
  isDone: boolean;
  /** The generated names that it depends on, its own among them. */
  needs: Set<string>;
}

export class Schemas {
  readonly helpers = new Set<Helper>();
  private readonly declaredIn = memoize<SourceFile, Map<string, Declared>>(() => new Map());

  constructor(
    private readonly knowledge: Knowledge,
    private readonly shared: SourceFile,
  ) {}

  helper(name: Helper, file: SourceFile): string {
    this.helpers.add("checked").add(name);
    return file.nameOf({ name, file: file.home.helpers }, false, `${name}Data`);
  }

  /** The schema as it is written at a check. One that is more than a list of a named type gets a constant in the file. */
  textFor({ shape, name, type }: Check, file: SourceFile, needs: Set<string>): string {
    const text = this.text(shape, file, needs);
    if (!/[{\n]|custom</.test(text) && text.length <= 60) return text;
    const key = `${type ?? name} ${text}`;
    const declared = this.declaredIn(file);
    if (!declared.has(key))
      declared.set(key, { name: this.declare(file, file.claim(schemaName(name)), type, text), isDone: true, needs });
    needs.add(declared.get(key)!.name);
    return declared.get(key)!.name;
  }

  private declare(file: SourceFile, name: string, type: string | undefined, text: string): string {
    const annotation = type && `: ${file.home.library.formsFor(file.library()).annotation(type)}`;
    file.constants.push(
      `${file === this.shared ? "export " : ""}const ${name}${annotation ?? ""} = ${text}${file.style.semicolon}`,
    );
    return name;
  }

  private text(shape: Shape, file: SourceFile, needs: Set<string>): string {
    const { definitions } = this.knowledge;
    const { library, tsconfig } = file.home;
    const needed = (name: string): string => (needs.add(name), name);
    // A schema that is only a name does not need the library imported.
    const known = shape.kind === "named" && this.named(shape.id, file, needs);
    if (known) return known;
    const setting: Setting = {
      forms: library.formsFor(file.library()),
      definitions,
      isExact: tsconfig.options.exactOptionalPropertyTypes === true,
      quote: (text) => quoted(text, file.style.quote),
      helper: (name) => needed(this.helper(name, file)),
      named: (id) => this.named(id, file, needs),
      typeName: (reference) => needed(file.nameOf(reference, true)),
      valueName: (reference) => (this.canLoad(reference, file) ? needed(file.nameOf(reference, false)) : undefined),
    };
    return schemaText(shape, setting);
  }

  private canLoad({ file: from, isExported }: Reference, file: SourceFile): boolean {
    if (from === undefined || from === file.file) return from !== undefined;
    return isExported && (file.loads(from) || this.knowledge.isLight(from));
  }

  private named(id: string, file: SourceFile, needs: Set<string>): string | undefined {
    const { name, type, shape, schema, filledIn } = this.knowledge.definitions.get(id)!;
    if (filledIn !== undefined)
      throw new Unwritable(
        `The code sets '${filledIn}' of a ${name} as it arrives, so its source may leave that out. Make it optional, and run \`fix\` again.`,
      );

    if (schema && this.canLoad(schema, file)) {
      const local = file.nameOf(schema, false);
      needs.add(local);
      return local;
    }
    const references = type.filter((part) => typeof part !== "string");
    const isNameableIn = (each: SourceFile): boolean =>
      references.every((one) => one.isExported || one.file === each.file);
    const owner = type.length > 0 && [this.shared, file].find(isNameableIn);
    if (!owner) return undefined;

    if (!this.declaredIn(owner).has(id)) {
      const declared = { name: owner.claim(schemaName(name)), isDone: false, needs: new Set<string>() };
      this.declaredIn(owner).set(id, declared);
      const text = this.text(shape, owner, declared.needs.add(declared.name));
      const names = type.map((part) => (typeof part === "string" ? part : owner.nameOf(part, true)));
      for (const each of names) declared.needs.add(each);
      this.declare(owner, declared.name, names.join(""), text);
      declared.isDone = true;
    }
    const declared = this.declaredIn(owner).get(id)!;
    for (const each of declared.needs) needs.add(each);
    const local = file.nameOf({ name: declared.name, file: owner.file }, false);
    return declared.isDone ? local : file.home.library.formsFor(file.library()).call("lazy", `() => ${local}`);
  }
}

/** `userSchema` for `User`, and `httpReplySchema` for `HTTPReply`. */
function schemaName(name: string): string {
  return `${name.replace(/^[A-Z]+(?=[A-Z][a-z]|$)|^[A-Z]/, (start) => start.toLowerCase()).replace(/Schema$/, "")}Schema`;
}
