// The settings that stand in for a mark where an error is about the form of a declaration.
import { parse } from "jsonc-parser";
import { aboutTransform, type TransformName } from "../../transforms/catalogue.js";
import { settingsOfJob } from "../install/jobs.js";
import type { Standing } from "../install/standing.js";
import { configPlaceOf, withValue } from "../project/config/edit.js";
import type { Config } from "../project/config/schema.js";
import type { Edit, Texts } from "./compare/declarations.js";
import type { AddedSetting } from "./results.js";

/** The configuration file, with the settings that have been added in memory. */
export class Settings {
  readonly file: string;
  added: (AddedSetting & { transform: string })[] = [];
  /** Where the configuration is inside the file. */
  private readonly prefix: string[];

  constructor(
    private readonly original: Standing,
    private readonly onDisk: Texts,
  ) {
    ({ file: this.file, prefix: this.prefix } = configPlaceOf(original.inventory.project.root));
  }

  get text(): string {
    return this.added.reduce(
      (text, { package: name, declaration, setting, transform }) => {
        const override = [...this.prefix, "overrides", name];
        return setting === "keep"
          ? withValue(text, [...override, "keep", -1], declaration)
          : withValue(text, [...override, "transforms", transform], setting);
      },
      this.onDisk(this.file) ?? "",
    );
  }

  /** Adds the narrowest settings that undo some edits. Says whether any is new. */
  undo(edits: Edit[]): boolean {
    const { jobs } = this.standing();
    const earlier = this.added;
    for (const { package: name, name: declaration, transform } of edits) {
      const isFullyOn = jobs.some(
        ({ found, settings }) => found.name === name && settings?.transforms[transform as TransformName] === true,
      );
      const setting = ((isFullyOn && aboutTransform(transform)?.milderMode) || "keep") as AddedSetting["setting"];
      const isSame = (other: AddedSetting): boolean => other.package === name && other.declaration === declaration;
      const isAdded = this.added.some(
        (other) => isSame(other) && (other.setting === setting || other.setting === "keep"),
      );
      // Where a milder mode did not help, `keep` takes its place.
      if (declaration && !isAdded)
        this.added = [
          ...this.added.filter((other) => !isSame(other)),
          { package: name, declaration, setting, transform },
        ];
    }
    return this.added !== earlier;
  }

  /** The project as it will stand under these settings. */
  standing(): Standing {
    if (this.added.length === 0) return this.original;
    const parsed = parse(this.text) as Record<string, Config>;
    const { inventory, jobs, changes } = this.original;
    // The settings that are added name no plug-in, so the files of the plug-ins stay as they were found.
    const config = {
      ...(this.prefix[0] ? parsed[this.prefix[0]]! : parsed),
      pluginFiles: this.original.config.pluginFiles,
    };
    return {
      inventory,
      config,
      jobs: jobs.map((job) => ({
        ...job,
        settings: job.settings && settingsOfJob(job, config, inventory.manifest?.profile),
      })),
      changes: [...changes, { cause: "settings-changed", message: "Settings were added." }],
    };
  }
}
