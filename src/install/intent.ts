import type { Profile } from "../../transforms/catalogue.js";
import type { Config } from "../project/config/schema.js";
import type { Target } from "../project/discover/targets.js";

/** What a run was asked to rewrite, and how. */
export interface Intent {
  targets: Target[];
  config: Config;
  profile?: Profile;
}
