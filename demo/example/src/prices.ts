// `transform` is declared as a method, so it may take less than it is given: without a header, columns are numbers.
import Papa from "papaparse";

const withoutCurrency = (cell: string, column: string) => (column.endsWith("price") ? cell.slice(1) : cell);
const config: Papa.ParseConfig = { transform: withoutCurrency };

console.log(Papa.parse("tea,$3", config).data);
