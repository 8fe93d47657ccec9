import { describeFramework } from "./framework.js";

describeFramework("vue");
