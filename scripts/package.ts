/** `npm run package` writes the .vsix and the npm tarball beside package.json. */
import { packExtension, packTarball } from "./pack";
import { ROOT } from "./paths";

void packExtension(ROOT).then(() => console.log(`Packed: ${packTarball(ROOT)}`));
