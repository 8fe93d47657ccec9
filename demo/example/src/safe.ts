// Correct uses of the same packages, which compile and run the same afterwards.
import { StatusCodes } from "http-status-codes";
import Papa from "papaparse";
import { parse } from "yaml";

const settings: unknown = parse("name: shop");
const name = typeof settings === "object" && settings !== null && "name" in settings ? settings.name : "unnamed";
const { data } = Papa.parse<string[]>("tea, 3", { transform: (cell) => cell.trim() });

console.log(JSON.stringify({ name, data, status: StatusCodes[StatusCodes.OK] }));
