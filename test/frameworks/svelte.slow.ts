import { describeFramework } from "./framework.js";

describeFramework("svelte");
