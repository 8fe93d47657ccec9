import { describeFramework } from "./framework.js";

describeFramework("astro");
