import { randomUUID } from "node:crypto";
import { type Progress, type ProgressListener, setProgressBar } from "../runtime/progress.js";
import { percent } from "../runtime/text.js";
import { escapeMarkup } from "./exhibit.js";
import { cellWriter, type OutputWriter } from "./notebook.js";

/** Seconds before a bar appears, and between redraws. */
const PATIENCE = 0.3;
const BAR_WIDTH = 24;

function status({ share, state, seconds }: Progress): string {
  return `${state === "running" ? percent(share) : state}, ${seconds.toFixed(1)} s`;
}

function throttled(interval: number, draw: (progress: Progress, first: boolean) => void): ProgressListener {
  let drawnAt: number | undefined;
  return (progress) => {
    const due = progress.seconds - (drawnAt ?? 0) >= interval;
    if (!due && (progress.state === "running" || drawnAt === undefined)) return;
    draw(progress, drawnAt === undefined);
    drawnAt = progress.seconds;
  };
}

/** Marked in its metadata, so that it can be left out of a stored notebook. */
export function notebookBar(write: OutputWriter): ProgressListener {
  const transient = { display_id: randomUUID() };
  return throttled(PATIENCE, (progress, first) => {
    const text = `${progress.label}: ${status(progress)}`;
    const html = `<progress max="1" value="${progress.share.toFixed(3)}"></progress> <small>${escapeMarkup(text)}</small>`;
    write({ data: { "text/html": html, "text/plain": text }, metadata: { progress: true }, transient }, !first);
  });
}

export interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** Redraws one line on a terminal. A log file gets a line every ten seconds instead. */
export function terminalBar(terminal: Terminal): ProgressListener {
  if (!terminal.isTTY) return throttled(10, (progress) => terminal.write(`${progress.label}: ${status(progress)}\n`));
  return throttled(PATIENCE, (progress) => {
    const bar = "#".repeat(Math.round(BAR_WIDTH * progress.share)).padEnd(BAR_WIDTH, "-");
    const line = `[${bar}] ${progress.label}: ${status(progress)}`.slice(0, (terminal.columns || 80) - 1);
    terminal.write(`\r${line}\x1b[K${progress.state === "running" ? "" : "\n"}`);
  });
}

setProgressBar(() => {
  const write = cellWriter();
  return write ? notebookBar(write) : terminalBar(process.stderr);
});
