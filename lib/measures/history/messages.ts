import { type Provenance, provenanceOf } from "../../runtime/provenance.js";
import { counted, quoted } from "../../runtime/text.js";

const firmsIn = (text: string): string[] => [...text.matchAll(/"([^"]+)"/g)].map(([, firm]) => firm);

/** A message without its firms and numbers, which is what a measure's warnings on two dates have in common. */
export function gistOf(text: string): string {
  return text.replace(/"[^"]+"(, "[^"]+")*( and \d+ more)?( is| are)?|\d[\d.,]*/g, "");
}

/** Each kind of message once, with how many dates raised it unless all did. */
function onceEach(
  dates: readonly string[],
  messages: readonly (readonly string[])[],
  kindOf: (text: string) => string = String,
): string[] {
  const raised = new Map<string, { on: Set<string>; texts: Set<string> }>();
  dates.forEach((date, t) => {
    for (const text of messages[t].map((message) => message.replace(` from ${date} `, " "))) {
      const { on, texts } = raised.get(kindOf(text)) ?? { on: new Set(), texts: new Set() };
      raised.set(kindOf(text), { on: on.add(date), texts: texts.add(text) });
    }
  });
  return [...raised.values()].map(({ on, texts: [text, ...alike] }) => {
    if (on.size === dates.length && alike.length === 0) return text;
    const count = on.size > 1 ? `${counted(on.size, "date")}${alike.length > 0 ? ", first on" : " from"} ` : "";
    const others = [...new Set(alike.flatMap(firmsIn))].filter((firm) => !firmsIn(text).includes(firm));
    return `On ${count}${[...on][0]}: ${text}${others.length > 0 ? ` Likewise for ${quoted(others)}.` : ""}`;
  });
}

/** The provenance of a history, from that of each of its dates. Messages are of one kind if `kindOf` them is equal. */
export function datedProvenance(
  dates: readonly string[],
  parts: readonly Partial<Provenance>[],
  kindOf?: (text: string) => string,
): Provenance {
  const messages = (level: "warnings" | "notes") => parts.map((part) => part[level] ?? []);
  const [warnings, notes] = [messages("warnings"), messages("notes")].map((all) => onceEach(dates, all, kindOf));
  return provenanceOf(...parts.map(({ sources }) => ({ sources })), { warnings, notes });
}
