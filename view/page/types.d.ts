// The JSON that view/src/api.rs takes and gives.

export interface Draft {
  example: string | null;
  settings: Record<string, string>;
  fields: { name: string; value: number; frame: number }[];
  cells: { row: number; column: number; character: string; frame: number }[];
  glyphs: Record<number, string[]>;
  specimen: boolean;
  steps: number | null;
}

export interface Subject {
  kind: "examples" | "scene" | "capture";
  name: string | null;
  examples: { name: string; about: string | null }[];
  verilog: string | null;
}

export interface Setting {
  name: string;
  meaning: string;
  value: string;
  is_fixed?: boolean;
  range?: [number, number];
  choices?: string[];
  suggestions?: string[];
}

export interface Field {
  name: string;
  meaning: string;
  value: number;
  most: number;
  choices: [string, number][];
  only_choices: boolean;
}

export interface Register {
  name: string;
  bytes: string;
  effect: string | null;
  origin: string | null;
  fields: Field[];
}

export interface Step {
  place: string;
  time: string;
  frame: number | null;
  chip: string | null;
  bytes: string | null;
  effects: string[];
}

export type FileKind = "scene" | "font";

export interface Look {
  design: string;
  summary: string;
  frame: number;
  frames: number;
  frame_hz: number;
  picture: string;
  size: [number, number];
  explanations: string[];
  warnings: string[];
  settings: Setting[];
  chips: { name: string; bus: string; registers: Register[] }[];
  grid: { rows: number; columns: number; lines: string[]; characters: string } | null;
  timeline: { count: number; first: number; steps: Step[] };
  stamps: Record<FileKind, string | null>;
}

export interface Trace {
  stage: string;
  name: string;
  meaning: string;
  width: number;
  channel: number | null;
  step_mv: number | null;
  values: number[];
}

export interface Line {
  mhz: number;
  left: number;
  step: number;
  traces: Trace[];
}

export interface Font {
  name: string;
  glyphs: { art: string[]; character: string | null }[];
  keeps_black: boolean;
  can_save: boolean;
}

export interface Outcome {
  ok: boolean;
  text: string;
  position?: { frame: number; line: number; pixel: number };
  exhibit?: string;
  report?: string;
}

export interface Verdict {
  expected: number;
  done: number;
  outcome: Outcome | null;
}

export interface Answers {
  subject: Subject;
  version: string;
  look: Look;
  film: string[];
  line: Line;
  font: Font | null;
  verify: Verdict;
  verdict: Verdict;
  save_scene: string;
  save_font: string;
  download: { name: string; base64: string; warnings: string[] };
}
