// Prints the root of the project around a folder. `findProject` is asynchronous and an ESLint rule cannot wait for it,
// so the plugin runs this file as a child process.
import { findProject } from "../project/discover/project.js";

const [folder = ".", cwd] = process.argv.slice(2);
try {
  process.stdout.write((await findProject(folder, cwd)).root);
} catch (error) {
  process.stderr.write((error as Error).message);
  process.exitCode = 1;
}
