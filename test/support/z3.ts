import { init, killThreads } from "z3-solver";

/** Z3, compiled to WebAssembly. Its threads keep the process alive until `stop`. */
export class Z3 {
  private constructor(private readonly api: Awaited<ReturnType<typeof init>>) {}

  static async start(): Promise<Z3> {
    return new Z3(await init());
  }

  /** One line for each `(check-sat)`, and one for each error. The timeout is for each check. */
  async answers(script: string, timeoutMs = 10_000): Promise<string[]> {
    const { Z3: core } = this.api;
    const config = core.mk_config();
    const context = core.mk_context(config);
    core.del_config(config);
    try {
      const timed = `(set-option :timeout ${timeoutMs})\n${script}`;
      return (await core.eval_smtlib2_string(context, timed)).split("\n").filter(Boolean);
    } finally {
      core.del_context(context);
    }
  }

  async stop(): Promise<void> {
    await killThreads(this.api.em);
  }
}
