// Lists the functions of "kmod" and "kmod/legacy" that no test called, and fails if there are any.
// It reads the records that `CALLED_EXPORTS=DIRECTORY npm test` leaves.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const directory = process.argv[2] ?? "";
const files = existsSync(directory) ? readdirSync(directory) : [];
if (files.length === 0) {
  console.error("no record of calls: run `CALLED_EXPORTS=DIRECTORY npm test`, and name DIRECTORY");
  process.exit(2);
}

const records = files.map((file) => JSON.parse(readFileSync(join(directory, file), "utf8")));
const exported = Object.keys(records[0]).sort();
const uncalled = exported.filter((id) => !records.some((record) => record[id]));
for (const id of uncalled) console.log(id);
console.log(`${uncalled.length} of ${exported.length} exported functions are called by no test`);
process.exitCode = uncalled.length > 0 ? 1 : 0;
