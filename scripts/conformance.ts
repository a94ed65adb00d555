// Compares the linked model with protoc's descriptors: npm run conformance -- IMPORT_ROOT...
import { SchemalintError } from "../src/core/errors.js";
import { checkConformance } from "./conformance/compare.js";

async function report(folder: string): Promise<boolean> {
  const { files, elements, differences, refused } = await checkConformance(folder);
  for (const line of [...refused.map((error) => `protoc refuses ${error}`), ...differences]) console.log(line);
  console.log(
    `${folder}: ${files} files, ${elements} elements, ${differences.length} differences, ${refused.length} files that protoc refuses`,
  );
  return files > 0 && differences.length === 0;
}

const folders = process.argv.slice(2);
if (folders.length === 0) {
  console.error("usage: npm run conformance -- IMPORT_ROOT...");
  process.exitCode = 2;
}
for (const folder of folders) {
  try {
    if (!(await report(folder))) process.exitCode = 1;
  } catch (error) {
    if (!(error instanceof SchemalintError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
