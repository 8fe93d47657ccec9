import { describeFramework } from "./framework.js";

describeFramework("angular");
