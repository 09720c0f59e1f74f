/** The entry point of dist/server.js. */
import { listen } from "./host-node";

listen();
