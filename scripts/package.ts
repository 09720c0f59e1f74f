/** `npm run package` writes the .vsix and the npm tarball beside package.json. */
import { packExtension, packTarball } from "./pack";
import { ROOT } from "./paths";

for (const pack of [packExtension, packTarball]) console.log(`Wrote ${pack(ROOT)}`);
