import fs from "node:fs";
import path from "node:path";

const folder = path.join(__dirname, "exercises");

/** Correct programs whose every check needs an invariant on cells or on a polynomial. */
export const EXERCISES = new Map(
  fs
    .readdirSync(folder)
    .map((file) => [
      path.basename(file, ".while"),
      fs.readFileSync(path.join(folder, file), "utf8"),
    ]),
);
