import { init, killThreads } from "z3-solver";

/** Z3, compiled to WebAssembly. Its threads keep the process alive until `stop`. */
export class Z3 {
  private constructor(private readonly api: Awaited<ReturnType<typeof init>>) {}

  static async start(): Promise<Z3> {
    return new Z3(await init());
  }

  /** One line for each `(check-sat)`, and one for each error. The timeout is for each check. */
  async answers(script: string, timeoutMs = 10_000): Promise<string[]> {
    const { Z3: core, em } = this.api;
    const config = core.mk_config();
    const context = core.mk_context(config);
    core.del_config(config);
    // The package's own `eval_smtlib2_string` frees the text while Z3's thread still reads it.
    const text = new TextEncoder().encode(`(set-option :timeout ${timeoutMs})\n${script}\0`);
    const address = em._malloc(text.length);
    new Uint8Array(em.HEAPU32.buffer).set(text, address);
    try {
      const output: string = await em.async_call(() =>
        em.ccall("async_Z3_eval_smtlib2_string", "void", ["number", "number"], [context, address]),
      );
      return output.split("\n").filter(Boolean);
    } finally {
      em._free(address);
      core.del_context(context);
    }
  }

  async stop(): Promise<void> {
    await killThreads(this.api.em);
  }
}
