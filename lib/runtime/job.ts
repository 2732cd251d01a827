/** The entry point of a worker thread, and the way a job runs where there is no worker. */
import { messageOf } from "./errors.js";

export interface Job {
  readonly url: string;
  readonly exportName: string;
  readonly input: unknown;
  readonly shared: unknown;
}

/** An error loses its class between threads, so bad input comes back as a value. */
export type Outcome = { readonly output: unknown } | { readonly refusal: string };

export default async function runJob({ url, exportName, input, shared }: Job): Promise<Outcome> {
  const work: unknown = (await import(url))[exportName];
  if (typeof work !== "function") throw new Error(`${url} exports no function "${exportName}".`);
  try {
    return { output: await work(input, shared) };
  } catch (error) {
    if (error instanceof Error && error.name === "InputError") return { refusal: messageOf(error) };
    throw error;
  }
}
