/** What passes between the kernel's two threads. The main one runs the cells, and the other speaks to Jupyter. */

export type Content = Readonly<Record<string, unknown>>;

/** The fields of Jupyter's `error` message. */
export type Failure = { readonly ename: string; readonly evalue: string; readonly traceback: readonly string[] };

export type Question = "complete_request" | "inspect_request" | "is_complete_request";

export type ToMain =
  | { readonly type: "execute_request"; readonly id: number; readonly code: string }
  | { readonly type: Question; readonly id: number; readonly code: string; readonly cursor: number }
  | { readonly type: "stop"; readonly id: number }
  | { readonly type: "exit" };

export type ToServer =
  | { readonly type: "stream"; readonly name: string; readonly text: string }
  | { readonly type: "display_data" | "update_display_data" | "execute_result"; readonly content: object }
  | { readonly type: "done"; readonly id: number; readonly content?: Content; readonly failure?: Failure };

export interface ServerData {
  readonly connectionFile: string;
  /** The path of tslab's own zeromq. */
  readonly zeromq: string;
  /** See `halting.ts`. */
  readonly lock: Int32Array;
}
