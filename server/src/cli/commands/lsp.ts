import { Command, Option } from "commander";

export const lspCommand = new Command("lsp")
  .description("start the language server, for any editor")
  .option("--stdio", "talk over standard input and output (the default)")
  // The protocol recommends this flag, and the server's library reads it.
  .addOption(new Option("--clientProcessId <id>").hideHelp())
  .action(async () => {
    // Loaded only now, so that the other commands start sooner.
    const { listen } = await import("../../lsp/host-node");
    listen();
  });
